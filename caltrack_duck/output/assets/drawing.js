// Elements, tables and charts. Users' text only ever becomes a text node.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const whole = (number) => number.toLocaleString("en-US");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const siteAddress = (site, fuel) => `#${new URLSearchParams(fuel ? { site, fuel } : { site })}`;
const siteLink = (site, fuel) => element("a", { className: "id", href: siteAddress(site, fuel) }, site);

function toRows(columns) {
  const rows = [];
  for (const [name, column] of Object.entries(columns)) {
    const values = column.codes?.map((code) => column.levels[code]) ?? column;
    values.forEach((value, i) => ((rows[i] ??= {})[name] = value));
  }
  return rows;
}

// Call `act` when a box is first shown, and whenever its width changes.
function onWidth(box, act) {
  let width = 0;
  new ResizeObserver(() => {
    if (box.clientWidth && box.clientWidth !== width) requestAnimationFrame(act);
    width = box.clientWidth || width;
  }).observe(box);
}

// Where a table is too wide for its box, each row becomes a card, whose cells carry their column's name.
function fit(box) {
  box.classList.remove("stacked");
  const names = [...box.querySelectorAll("thead th")].map((header) => header.textContent);
  if (box.scrollWidth <= box.clientWidth + 1) return;
  for (const cell of box.querySelectorAll("td")) cell.dataset.label = names[cell.cellIndex] ?? "";
  box.classList.add("stacked");
}
const fitTablesIn = (parent) => parent.querySelectorAll(".scroll").forEach((box) => onWidth(box, () => fit(box)));

// Only a page of a list is in the document, so that ten thousand rows open as fast as ten. Returns what redraws it.
function paged(section, pageRows, found, show) {
  let first = 0;
  const [count, previous, next] = [
    element("span", { className: "count", role: "status" }),
    ...Object.entries({ Previous: -pageRows, Next: pageRows }).map(([name, step]) =>
      element("button", { className: "screen", onclick: () => (turn(first + step), section.scrollIntoView()) }, name),
    ),
  ];
  function turn(to = first, most = pageRows) {
    const rows = found();
    first = to < rows.length ? to : 0;
    const page = rows.slice(first, first + most);
    show(page);
    count.textContent = rows.length ? `Rows ${whole(first + 1)} to ${whole(first + page.length)} of ${whole(rows.length)}` : "No row matches.";
    [previous.disabled, next.disabled] = [first === 0, first + most >= rows.length];
    previous.hidden = next.hidden = rows.length <= most;
  }
  section.append(element("div", { className: "controls" }, count, previous, next));
  section.querySelector(".controls").addEventListener("input", () => turn(0));
  addEventListener("beforeprint", () => turn(0, 500));
  addEventListener("afterprint", () => turn());
  turn();
  return turn;
}

// What the tooltips of a chart's marks say, as a table.
function tableOf(view) {
  const said = (item) => (item.items ? item.items.flatMap(said) : item.tooltip ? [JSON.stringify(item.tooltip)] : []);
  const rows = [...new Set(said(view.scenegraph().root))].map((row) => JSON.parse(row));
  const names = [...new Set(rows.flatMap(Object.keys))];
  const cell = (name, text = "") => element("td", {}, name === "Site" ? siteLink(text) : text.replace(/^(NaN|null)$/, ""));
  const head = element("thead", {}, element("tr", {}, ...names.map((name) => element("th", {}, name))));
  const body = element("tbody", {}, ...rows.map((row) => element("tr", {}, ...names.map((name) => cell(name, row[name])))));
  return element("div", { className: "scroll" }, element("table", {}, head, body));
}

function linkSitesOnAxis(figure) {
  for (const label of figure.querySelectorAll('[aria-label^="Y-axis"] .role-axis-label text')) {
    const link = document.createElementNS(label.namespaceURI, "a");
    link.setAttribute("href", siteAddress(label.__data__.datum.value));
    label.replaceWith(link);
    link.append(label);
  }
}

// Draw in a figure the chart that `specOf` gives, with its figures below. Returns what redraws it.
function chart(figure, specOf, onView) {
  if (!window.vegaEmbed) return () => {};
  const [picture, summary] = [element("div", {}), element("summary", {}, "Figures as a table")];
  const figures = element("details", { className: "figures screen", ontoggle: tabulate }, summary);
  let drawn;
  function tabulate() {
    figures.replaceChildren(summary, figures.open && drawn ? tableOf(drawn.view) : "");
    fitTablesIn(figures);
  }
  async function draw() {
    if (!figure.clientWidth) return;
    const spec = { ...structuredClone(specOf()), width: figure.clientWidth, autosize: { type: "fit-x", contains: "padding" } };
    drawn?.finalize();
    drawn = await vegaEmbed(picture, spec, { mode: "vega-lite", renderer: "svg", actions: false, config: data.styles[spec.width < 420 ? "phone" : "screen"] });
    if (spec.layer?.some((layer) => layer.encoding?.y?.field === "site_id")) linkSitesOnAxis(figure);
    onView?.(drawn.view);
    tabulate();
  }
  // The page then keeps its length while the charts are drawn, and the reader's place with it.
  picture.style.minHeight = `${specOf().height + 70}px`;
  figure.replaceChildren(picture, figures);
  figure.addEventListener("discard", () => drawn?.finalize());
  onWidth(figure, draw);
  return draw;
}

for (const figure of document.querySelectorAll("figure.chart")) {
  const spec = JSON.parse(figure.textContent);
  chart(figure, () => spec);
}
fitTablesIn(byId("overview"));
