using System.Text;
using static BcNotebooks.Tests.ModelSamples;

namespace BcNotebooks.Tests;

public sealed class TextModelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(",", ".")]
    [InlineData(", ", ".")]
    [InlineData(";", ",")]
    [InlineData(";", ".")]
    [InlineData("\t", ".")]
    [InlineData("\t", ",")]
    [InlineData("   ", ".")]
    [InlineData(" ", ",")]
    public void Text_as_people_save_it_gives_the_same_model(string separator, string mark)
    {
        Encoding[] encodings =
        [
            Encoding.Latin1, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
        ];
        foreach (var encoding in encodings)
            foreach (string end in new[] { "\n", "\r\n", "\r", "\n\n", "\n# 1 2 3\n", separator + "\n" })
                foreach (string table in new[] { Grid, Points, "X (m),Z (m),Speed (m/s)\n" + Points })
                {
                    string body = table.Replace(",", separator).Replace(".", mark).Replace("\n", end);
                    var model = Load($"Modèle 2, from a survey of 2019{end}{end}{body}", encoding);
                    Assert.Equal(Values, model.Speed.Values);
                    Assert.Equal(table == Grid ? (1, -1) : (10, -5), (model.Speed.X1.Step, model.Speed.X2.Step));
                    Assert.Empty(model.Warnings);
                }
    }

    [Theory]
    [InlineData("# speed z x\n1500 0 0\n1600 0 10\n1700 5 0\n1800 5 10")]
    [InlineData("x1,x2,speed,error\n10,-5,1800,0\n0,-5,1700,0\n0,0,1500,0\n10,0,1600,0")]
    [InlineData("x,z,Slowness\n0,0,6.666666666667e-4\n10,0,6.25e-4\n0,5,5.882352941176D-4\n10,5,5.555555555556e-4")]
    [InlineData("\"1,500.0\",\"1,600.0\"\n\"1,700.0\",\"1,800.0\"")]
    [InlineData("sep=;\n1.500,0;1.600,0\n;\n1 700,0;1 800,0")]
    [InlineData("A test model\ndepth,distance,rock,vp\nm,m,,m/s\n" +
        "0,0,clay,1500\n0,1,,1600\n1,0,wet sand,1700\n1,1,salt,1800")]
    [InlineData(",0,1\n0,1500,1600\n1,1700,1800")]
    public void Headers_labels_and_grouped_digits_are_understood(string text) =>
        Assert.Equal([1500, 1600, 1700, 1800],
            Load(text).Speed.Values.ToRowMajorArray().Select(value => Math.Round(value, 6)));

    [Theory]
    [InlineData("1,2,3,4\n5,6,7\n1,2,3,4", "Line 2 has 3 values")]
    [InlineData("1,2,3,4\n5,six,7,8\n1,2,3,4", "Line 2 holds 'six'")]
    [InlineData("1,2,3O,4\n5,6,7,8\n1,2,3,4", "Line 1 holds '3O'")]
    [InlineData("1,5;2,5\n1.5;2.5", "decimal mark")]
    [InlineData("x,z,c\n0,0,1\n1,0,1\n5,0,1\n0,1,1", "evenly spaced")]
    [InlineData("x,z,c\n0,0,1\n1,0,1\n0,1,1\n0,1,2", "two different values")]
    [InlineData("x,z,c\n0,0,\n1,0,\n0,1,\n1,1,", "Add a third")]
    [InlineData("only words", "No line")]
    public void What_cannot_be_read_is_named(string text, string words) =>
        Fixtures.AssertRefused(() => Load(text), words);

    [Theory]
    [InlineData("1,2\n#N/A,3\n4,5", "the first at [1, 0]")]
    [InlineData("NaN,2,3,4\n2,3,4,5", "the first at [0, 0]")]
    [InlineData("x,z,c\n0,0,1\n1,0,1\n0,1,1", "the first at [1, 1]")]
    [InlineData("1,500\t1,600\n1,700\t1,800", "thousands")]
    public void Gaps_and_guesses_draw_a_warning(string text, string words) =>
        Assert.Contains(words, Assert.Single(Load(text).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("x,Elevation,vp", 800, -5, "elevation, with 800")]
    [InlineData("x [m],height [m],vp [m/s]", 5, -5, "elevation, with 5")]
    [InlineData("Distance (m),Elevation (km),Vp (m/s)", 0.002, -0.005, "units of 1 m")]
    [InlineData("x_m,depth_km,vp", 0, 0.005, "units of 1 m")]
    [InlineData("x,Elev.,vp", -100, -5, "elevation, with -100")]
    [InlineData("along,z (up),vp", 5, -5, "elevation, with 5")]
    [InlineData("x,depth,vp", -10, 5, "with -5 at the top", false)]
    [InlineData("x,z,vp", 100, 5, "depth, with 100")]
    [InlineData("x,z,vp", 5, -5, "head it 'elevation'", false)]
    public void The_vertical_column_has_a_direction_and_a_unit(
        string header, double top, double step, string words, bool upright = true)
    {
        var model = Load(FormattableString.Invariant(
            $"{header}\n0,{top},1500\n10,{top},1501\n0,{top + step},1700\n10,{top + step},1701"));
        Assert.Equal(upright ? 1500 : 1700, model.Speed.Values[0, 0]);
        Assert.Equal((10, -5), (model.Speed.X1.Step, Math.Round(model.Speed.X2.Step, 9)));
        Assert.Contains(model.Warnings, warning => warning.Contains(words));
    }

    [Fact]
    public void A_column_of_density_or_a_mask_is_not_taken_in_silence()
    {
        Assert.Contains(Load("x,z,rho\n" + Points).Warnings, warning => warning.Contains("density of mass"));
        Fixtures.AssertRefused(() => Load("x,z,mask\n" + Points), "'variable'", "mask");
        foreach (string columns in new[] { "sound_speed,rho", "vp m/s,quality", "vel. smooth,quality" })
            Assert.Equal(Values, Load($"x,z,{columns}\n" + Points.Replace("\n", ",1\n")).Speed.Values);
    }

    private GriddedModel Load(string text, Encoding? encoding = null)
    {
        File.WriteAllText(_folder["model.csv"], text, encoding ?? Encoding.ASCII);
        return GriddedModel.Load(_folder["model.csv"]);
    }
}
