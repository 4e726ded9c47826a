using CsCheck;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class RingLayoutTests
{
    [Fact]
    public void A_ring_is_found_in_any_units_place_and_order() =>
        Gen.Select(Gen.Int[32, 512], Gen.Double[-4, 4], Gen.Double[-1e3, 1e3], Gen.Double[-7, 7], Gen.Int)
            .Seeded().Sample((elements, logRadius, shift, first, seed) =>
            {
                double radius = Math.Pow(10, logRadius);
                var ring = new Ring(radius, elements, shift * radius, -0.3 * shift * radius, first);
                PlaneVector[] points = [.. ring.Positions.ToArray().Select(ring.PointAt)];
                new Random(seed).Shuffle(points);

                var found = RingLayout.Of(points, points);

                Assert.Equal(elements, found.Elements);
                Assert.All(points, point => Assert.InRange(
                    (found.PointAt(RingLayout.PositionOf(found, point)) - point).Length / radius, 0, 1e-8));
            }, iter: 40, threads: 1);

    [Theory]
    [InlineData("uneven", "unevenly spaced")]
    [InlineData("one left out", "put it back")]
    [InlineData("ellipse", "off the circle")]
    [InlineData("one pushed in", "Receiver 9")]
    [InlineData("half", "arc of 180°")]
    [InlineData("quarter", "arc of 90°")]
    [InlineData("wells", "two wells")]
    [InlineData("seabed", "seabed")]
    [InlineData("slope", "slope")]
    public void Another_layout_is_refused_by_its_name(string layout, string words)
    {
        (double X, double Depth)[] points = [.. Enumerable.Range(0, 64).Select(i => layout switch
        {
            "uneven" => OnCircle(i + 0.2 * Math.Sin(3.0 * i)),
            "one left out" => OnCircle(i * 64.0 / 65),
            "ellipse" => (OnCircle(i).X, 0.95 * OnCircle(i).Depth),
            "one pushed in" => OnCircle(i, radius: i == 9 ? 0.98 : 1),
            "half" => OnCircle(i * 32.0 / 63),
            "quarter" => OnCircle(i * 16.0 / 63),
            "wells" => (i / 32, i % 32 * 0.03),
            "seabed" => (50 * i, 400 + 30 * Math.Sin(0.1 * i)),
            _ => (50 * i, 5 * i),
        })];
        AssertRefused(() =>
        {
            PlaneVector[] inPlane = [.. points.Select(point => new PlaneVector(point.X, -point.Depth))];
            if (TraceGeometry.RingOf(inPlane, [inPlane]) is null)
                TraceGeometry.Level(points.Select(point => point.Depth), 50, "them", []);
        }, words);

        static (double X, double Depth) OnCircle(double index, double radius = 1) =>
            (radius * Math.Cos(index * Math.PI / 32), radius * Math.Sin(index * Math.PI / 32));
    }

    [Fact]
    public void A_short_line_that_is_nearly_level_is_no_ring_and_no_well() =>
        Gen.Double[-0.05, 0.05].Array[8, 40].Seeded().Sample(depths =>
        {
            PlaneVector[] points = [.. depths.Select((depth, i) => new PlaneVector(i, -3 - depth))];
            Assert.Null(TraceGeometry.RingOf(points, [points]));
            Assert.Null(TraceGeometry.RingOf([new(0, -1)], [points]));
        }, iter: 300, threads: 1);
}
