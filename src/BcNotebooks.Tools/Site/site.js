// The menu, the buttons that copy code, and the search.
(() => {
  const top = document.documentElement.dataset.top;
  const [menu, nav, box, results] = ["menu", "nav", "search", "results"].map(name => document.getElementById("site-" + name));
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  const showMenu = open => menu.setAttribute("aria-expanded", document.body.classList.toggle("menu", open));
  menu.onclick = () => showMenu(!document.body.classList.contains("menu"));
  document.addEventListener("click", ({ target }) => target === menu || target.matches("nav :not(a)") || showMenu(false));
  const current = nav.querySelector("[aria-current]");
  if (current?.offsetTop > 0.7 * nav.clientHeight) nav.scrollTop = current.offsetTop - nav.clientHeight / 3;

  for (const code of navigator.clipboard ? document.querySelectorAll("main:not(.api) pre:not(.output *)") : []) {
    const button = make("button", { className: "copy" }, "Copy"), text = code.textContent.trimEnd();
    button.onclick = () => navigator.clipboard.writeText(text).then(() => button.textContent = "Copied");
    button.onblur = () => button.textContent = "Copy";
    const frame = make("div", { className: "code" });
    code.replaceWith(frame);
    frame.append(code, button);
  }

  // Small letters, and one spelling for "regularization" and "regularisation". The length stays the same.
  const plain = text => text.toLowerCase().replace(/([iy])z(?=[aei])/g, "$1s");

  // A section must hold every word. The top of a page whose title has them comes first. After that a heading counts most,
  // then the title of its page, then the text.
  function score(section, words) {
    const [name, page, text] = [section.name || section.page, section.page, section.text].map(plain);
    let sum = words.length > 1 && `${name} ${text}`.includes(words.join(" ")) ? 12 : 0;
    const title = page.split(/[^\p{L}\p{N}]+/u);
    if (!section.name && words.every(word => title.includes(word))) sum += 12;
    for (const word of words) {
      const points = (name === word ? 12 : name.includes(word) ? 8 : 0) + (page === word ? 6 : page.includes(word) ? 3 : 0)
        + Math.min(text.split(word).length - 1, 4);
      if (!points) return 0;
      sum += points;
    }
    return sum + (section.kind === "Manual" ? 3 : 0);
  }

  function excerpt(text, words) {
    const at = Math.max(0, ...words.map(word => plain(text).indexOf(word)).filter(at => at >= 0).slice(0, 1));
    const start = at < 50 ? 0 : text.lastIndexOf(" ", at - 40) + 1;
    const pattern = word => word.replace(/[\\^$*+?()[\]{}|]/g, "\\$&").replace(/([iy])s/g, "$1[sz]");
    const marks = new RegExp(`(${words.map(pattern).join("|")})`, "i");
    return ((start ? "… " : "") + text.slice(start, start + 220)).split(marks)
      .map((part, i) => i % 2 ? make("mark", {}, part) : part);
  }

  function search() {
    const words = plain(box.value).split(/[\s.()]+/).filter(Boolean);
    results.hidden = !words.length || !window.siteIndex;
    if (results.hidden) return;
    const found = siteIndex.map(section => [score(section, words), section]).filter(([points]) => points)
      .sort((a, b) => b[0] - a[0]).slice(0, 30).map(([, { url, kind, page, name, text }]) => make("a", { href: top + url },
        make("small", {}, kind), make("strong", {}, name ? page + (kind === "API" ? "." : " › ") + name : page),
        make("span", {}, ...excerpt(text, words))));
    results.replaceChildren(...found.length ? found : [make("p", {}, "No section has all of these words.")]);
  }

  // The index is large, so it is loaded when it is first needed.
  let loading;
  const index = () => loading ??= new Promise(onload =>
    document.head.append(make("script", { src: top + "assets/search-index.js", onload })));
  box.oninput = box.onfocus = () => index().then(search);
  document.addEventListener("click", event => { if (event.target !== box) results.hidden = true; });
  document.addEventListener("keydown", event => {
    const stops = [box, ...results.hidden ? [] : results.querySelectorAll("a")], at = stops.indexOf(event.target);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "/" && at !== 0) box.focus();
    else if (step && at >= 0) stops[at + step]?.focus();
    else if (event.key === "Enter" && at === 0) index().then(search).then(() => results.querySelector("a")?.click());
    else if (event.key === "Escape") { results.hidden = true; showMenu(false); }
    else return;
    event.preventDefault();
  });
})();
