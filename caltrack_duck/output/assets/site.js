// Each site has its own address, #site=ID. Any other address shows the overview, with the only site if there is one.
const pages = [...document.querySelectorAll(".site-page")].map((page) => page.innerHTML);
const [panel, reportTitle] = [byId("site"), document.title];

function showMeter(box, { plots, datasets }) {
  const rows = Object.fromEntries(Object.entries(datasets).map(([name, columns]) => [name, toRows(columns)]));
  for (const [kind, place] of window.vegaEmbed ? plots : []) {
    const spec = { ...data.plots[place], datasets: { ...data.plots[place].datasets, ...rows } };
    if (kind === "timeline") showTimeline(box.querySelector(".timeline"), spec);
    else chart(box.querySelector(".grid").appendChild(element("figure", { className: "chart" })), () => spec);
  }
}

// A site for which the report has no room still has its rows.
function showBriefly(id) {
  const rows = meters.filter((meter) => meter.site_id === id);
  const head = element("thead", {}, element("tr", {}, ...COLUMNS.map(([, label, format]) => element("th", { className: format ? "number" : "" }, label))));
  panel.replaceChildren(
    element("h2", {}, "Site ", element("span", { className: "id" }, id)),
    element("p", { className: "note" }, "This report has no charts of this site. To get them, run ", element("code", {}, "caltrack-duck report --site"), " with its id."),
    rows.length ? element("div", { className: "scroll" }, element("table", {}, head, element("tbody", {}, ...rows.map(meterRow)))) : "",
    element("ul", { className: "listed" }, ...listedAt(id).map(listedItem)),
  );
}

function showSite(id) {
  for (const figure of panel.querySelectorAll("figure")) figure.dispatchEvent(new Event("discard"));
  if (detailed.has(id)) {
    panel.innerHTML = pages[detailed.get(id)];
    panel.querySelectorAll(".meter").forEach((box, i) => {
      showMeter(box, data.sites[detailed.get(id)].meters[i]);
      if (box.open) box.querySelector(".listed").append(...listedAt(id, box.dataset.fuel).map(listedItem));
    });
  } else showBriefly(id);
  fitTablesIn(panel);
}

function route() {
  const address = new URLSearchParams(location.hash.slice(1));
  const [asked, fuel] = [address.get("site"), address.get("fuel")];
  const id = asked ?? (pages.length === 1 ? data.sites[0].id : null);
  document.body.classList.toggle("at-site", asked !== null);
  document.title = asked === null ? reportTitle : `Site ${asked}: ${reportTitle}`;
  panel.hidden = id === null;
  if (id !== null) showSite(id);
  showListed();
  // The browser itself returns to the reader's place at an address that has been seen.
  if (history.state) return;
  history.replaceState("seen", "");
  if (asked === null) return byId(location.hash.slice(1))?.scrollIntoView();
  panel.focus({ preventScroll: true });
  scrollTo(0, 0);
  const place = [...panel.querySelectorAll(".meter")].findIndex((box) => box.dataset.fuel === fuel);
  if (place > 0) panel.querySelectorAll(".meter")[place].scrollIntoView();
}

addEventListener("popstate", route);
route();
