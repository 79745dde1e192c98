// The table of sites. Only a page of it is in the document, so that ten thousand sites open as fast as ten.
const PAGE_ROWS = 20;
const MOST_PRINTED_ROWS = 500;

const formatted = (options) => {
  const format = new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  return (value) => format.format(value);
};
const whole = formatted({ maximumFractionDigits: 0 });
const energy = (value, { decimals }) => formatted({ minimumFractionDigits: decimals, maximumFractionDigits: decimals })(value);
const percent = formatted({ style: "percent", minimumFractionDigits: 1, maximumFractionDigits: 1 });
const words = (code) => code.replaceAll("_", " ").replace("cvrmse", "CV(RMSE)");
const alphabet = new Intl.Collator("en", { numeric: true });

const meters = toRows(data.meters).sort((a, b) => alphabet.compare(a.site_id, b.site_id));
const varies = (name) => meters.some((meter) => meter[name] !== meters[0][name]);
const hasSharedMeters = new Set(meters.map((meter) => `${meter.fuel} ${meter.site_id}`)).size < meters.length;
const isStated = (name) => meters.some((meter) => (meter[name] ?? null) !== null);
const bases = new Set(meters.map((meter) => meter.basis).filter(Boolean));

// A phone has no room for the minor columns.
const COLUMNS = [
  { name: "site_id", label: "Site" },
  { name: "fuel", label: "Fuel", isMinor: !varies("fuel") },
  { name: "method", label: "Method", isMinor: !hasSharedMeters },
  { name: "savings", label: "Savings", format: energy },
  { name: "margin", label: "±", format: energy },
  { name: "basis", label: "Interval", isMinor: true, isHidden: bases.size < 2 },
  { name: "annual_use", label: "A year's use", format: whole },
  { name: "heating_load", label: "Heating", format: whole, isMinor: true },
  { name: "cooling_load", label: "Cooling", format: whole, isMinor: true },
  { name: "base_load", label: "Base", format: whole, isMinor: true },
  { name: "unit", label: "Unit" },
  { name: "reporting_days", label: "Days", format: whole },
  { name: "events", label: "Events", format: whole },
  { name: "fraction", label: "Of expected use", format: percent, isMinor: true },
  { name: "detectable_fraction", label: "Detectable", format: percent },
  { name: "cvrmse", label: "CV(RMSE)", format: percent, isMinor: true },
  { name: "outcome", label: "Status" },
].filter(({ name, isHidden }) => !isHidden && (name === "outcome" || isStated(name)));
const classes = ({ format, isMinor }) => `${format ? "number" : ""} ${isMinor ? "minor" : ""}`;

for (const meter of meters) {
  const good = { true: "meets Guideline 14", false: "fails Guideline 14" }[meter.meets_guideline14] ?? (meter.savings === null ? "usable, not stated" : "counted");
  meter.outcome = meter.status === "ok" ? good : `left out: ${words(meter.reason)}`;
  meter.text = [meter.site_id, meter.fuel, meter.method, meter.outcome, meter.status, meter.reason].join(" ").toLowerCase();
}
let firstRow = 0;

function cell(meter, column) {
  const value = meter[column.name];
  if (column.name !== "site_id") {
    return element("td", { className: classes(column) }, value === null ? "" : (column.format ?? String)(value, meter));
  }
  const onclick = () => {
    showSite(value);
    showRows();
    byId("site").focus({ preventScroll: true });
    byId("site").scrollIntoView();
  };
  return element("td", { className: "id" }, details.has(value) ? element("button", { onclick }, value) : value);
}

function showRows(first = firstRow, most = PAGE_ROWS) {
  const terms = byId("search").value.toLowerCase().split(/\s+/);
  const onlyDetailed = byId("detailed")?.checked;
  const found = meters.filter(
    (meter) => terms.every((term) => meter.text.includes(term)) && (!onlyDetailed || details.has(meter.site_id)),
  );
  const page = found.slice(first, first + most);
  const row = (meter) =>
    element(
      "tr",
      { className: `${meter.status === "ok" ? "" : "left-out"} ${meter.site_id === chosenSite ? "chosen" : ""}` },
      ...COLUMNS.map((column) => cell(meter, column)),
    );
  byId("site-table").tBodies[0].replaceChildren(...page.map(row));
  byId("count").textContent = found.length
    ? `Rows ${whole(first + 1)} to ${whole(first + page.length)} of ${whole(found.length)}`
    : "No site matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + most >= found.length;
  byId("previous").hidden = byId("next").hidden = found.length <= most;
}

function heading(column) {
  const { name, label, format } = column;
  const header = element("th", { className: classes(column) });
  const onclick = () => {
    const sign = header.ariaSort === "ascending" || (!header.ariaSort && format) ? -1 : 1;
    for (const other of header.parentElement.children) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    const compare = format ? (a, b) => a - b : alphabet.compare;
    // Blanks go last in either direction.
    meters.sort((a, b) => (a[name] === null) - (b[name] === null) || sign * compare(a[name], b[name]));
    showRows((firstRow = 0));
  };
  header.append(element("button", { onclick }, label));
  return header;
}

byId("site-table").tHead.append(element("tr", {}, ...COLUMNS.map(heading)));
for (const control of [byId("search"), byId("detailed")]) control?.addEventListener("input", () => showRows((firstRow = 0)));
byId("previous").onclick = () => showRows((firstRow -= PAGE_ROWS));
byId("next").onclick = () => showRows((firstRow += PAGE_ROWS));
addEventListener("beforeprint", () => showRows(0, MOST_PRINTED_ROWS));
addEventListener("afterprint", () => showRows());
showRows();
