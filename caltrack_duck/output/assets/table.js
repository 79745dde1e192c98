// The table of sites.
const formatted = (value, options) => value.toLocaleString("en-US", { signDisplay: "negative", ...options });
const energy = (value, { decimals }) => formatted(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
const percent = (value) => formatted(value, { style: "percent", minimumFractionDigits: 1, maximumFractionDigits: 1 });
const words = (code) => code.replaceAll("_", " ").replace("cvrmse", "CV(RMSE)");
const alphabet = new Intl.Collator("en", { numeric: true });

const meters = toRows(data.meters).sort((a, b) => alphabet.compare(a.site_id, b.site_id));
const detailed = new Map(data.sites.map((site, place) => [site.id, place]));
const listedBySite = new Map(listed.map((row) => [row.site_id, []]));
for (const row of listed) listedBySite.get(row.site_id).push(row);
const listedAt = (site, fuel) => (listedBySite.get(site) ?? []).filter((row) => !fuel || row.fuel === fuel);

for (const meter of meters) {
  const good = { true: "meets Guideline 14", false: "fails Guideline 14" }[meter.meets_guideline14] ?? (meter.savings === null ? "usable, not stated" : "counted");
  const why = meter.status === "ok" || meter.reason === meter.status ? "" : ` (${words(meter.reason)})`;
  meter.standing = meter.status === "ok" ? good : `left out: ${words(meter.status)}`;
  meter.outcome = meter.standing + why;
  meter.listed = listedAt(meter.site_id, meter.fuel);
  meter.review = [...new Set(meter.listed.map((row) => words(row.code) + (row.decision ? ` (${row.decision})` : "")))].join(", ") || null;
  meter.text = ["site_id", "fuel", "method", "outcome", "status", "reason", "review"].map((name) => meter[name]).join(" ").toLowerCase();
}

const COLUMNS = [
  ["site_id", "Site"], ["fuel", "Fuel"], ["method", "Method"], ["group", "Events with"], ["savings", "Savings", energy],
  ["uncertainty", "±", energy], ["annual_use", "A year's use", whole], ["heating_load", "Heating", whole],
  ["cooling_load", "Cooling", whole], ["base_load", "Base", whole], ["unit", "Unit"], ["basis", "Interval"],
  ["reporting_days", "Days", whole], ["events", "Events", whole], ["fraction", "Of expected use", percent],
  ["detectable_fraction", "Detectable", percent], ["cvrmse", "CV(RMSE)", percent], ["outcome", "Status"], ["review", "Review"],
].filter(([name]) => new Set(meters.map((meter) => meter[name] ?? "").filter((value) => value !== "")).size > Number(name === "basis"));

function meterRow(meter) {
  const text = (name, format = String) => (meter[name] === null ? "" : format(meter[name], meter));
  const cell = ([name, , format]) =>
    element("td", { className: format ? "number" : "" }, name === "site_id" ? siteLink(meter.site_id) : text(name, format));
  return element("tr", { className: meter.status === "ok" ? "" : "left-out" }, ...COLUMNS.map(cell));
}

function heading([name, label, format]) {
  const onclick = () => {
    const sign = header.ariaSort === "ascending" || (!header.ariaSort && format) ? -1 : 1;
    for (const other of header.parentElement.children) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    const compare = format ? (a, b) => a - b : alphabet.compare;
    // Blanks go last in either direction.
    meters.sort((a, b) => (a[name] === null) - (b[name] === null) || sign * compare(a[name], b[name]));
    showMeters(0);
  };
  const header = element("th", { className: format ? "number" : "" }, element("button", { onclick }, label));
  return header;
}

function foundMeters() {
  const [terms, standing, code] = [byId("search").value.toLowerCase().split(/\s+/), byId("status").value, byId("code").value];
  const onlyDetailed = byId("detailed")?.checked;
  return meters.filter(
    (meter) =>
      terms.every((term) => meter.text.includes(term)) && meter.standing.startsWith(standing) &&
      (!code || meter.listed.some((row) => [row.code, "any"].includes(code))) && (!onlyDetailed || detailed.has(meter.site_id)),
  );
}

const standings = meters.flatMap(({ standing }) => [standing.split(":")[0], standing]);
byId("status").append(...[...new Set(standings)].sort().map((standing) => new Option(standing)));
byId("code").append(...kindOptions());
byId("code").hidden = !listed.length;
byId("site-table").tHead.append(element("tr", {}, ...COLUMNS.map(heading)));
const showMeters = paged(byId("sites"), 20, foundMeters, (page) => {
  byId("site-table").tBodies[0].replaceChildren(...page.map(meterRow));
  fit(byId("site-table").parentElement);
});
