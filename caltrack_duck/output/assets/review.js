// The list to review, and the reviewer's decisions on it. The browser keeps those until the list itself changes.
const listedText = byId("listed")?.textContent ?? "[]";
const listed = JSON.parse(listedText);
const storeKey = `caltrack-duck ${[...listedText].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) | 0, 0)}`;
const edits = attempt(() => JSON.parse(localStorage.getItem(storeKey))) ?? {};
const edited = (row) => ({ ...row, ...edits[row.place] });
const decided = () => listed.filter((row) => edits[row.place]).map(edited).filter((row) => row.decision);
listed.forEach((row, place) => (row.place = place));

// A browser may keep nothing for a local file.
function attempt(act) {
  try { return act(); } catch { return null; }
}

function showCount() {
  const count = decided().length;
  Object.assign(byId("save"), { hidden: !listed.length, disabled: !count });
  byId("save").textContent = count ? `Save ${whole(count)} decision${count > 1 ? "s" : ""}` : "Save decisions";
}

function listedItem(row) {
  const item = element("li", {});
  const edit = (change) => {
    edits[row.place] = { ...edits[row.place], ...change, decided_on: new Date().toLocaleString("sv") };
    attempt(() => localStorage.setItem(storeKey, JSON.stringify(edits)));
    item.className = edited(row).decision ?? "";
    showCount();
  };
  const choices = Object.entries({ Open: null, Accept: "accept", Exclude: "exclude" }).map(([name, decision]) => {
    // A decision that has been loaded can be changed, but not taken back.
    const state = { checked: edited(row).decision === decision, disabled: !decision && Boolean(row.decision) };
    return element("label", {}, element("input", { type: "radio", name: "decision", ...state, onchange: () => edit({ decision }) }), name);
  });
  const note = element("input", { placeholder: "Note", ariaLabel: "Note", value: edited(row).note ?? "", oninput: () => edit({ note: note.value }) });
  const standing = [row.stake && `${row.stake} at stake`, row.status !== "ok" && "meter left out", row.decision && `decided: ${row.decision}`];
  item.className = edited(row).decision ?? "";
  item.append(
    element("p", {}, siteLink(row.site_id, row.fuel), ` ${row.fuel}: `, element("b", {}, row.name), element("span", {}, standing.filter(Boolean).join(", "))),
    element("p", {}, row.message),
    element("form", { className: "controls screen", onsubmit: () => false }, ...choices, note),
  );
  return item;
}

// An apostrophe keeps a spreadsheet from running text as a formula. `load reviews` takes it off again.
const csvCell = (text) => `"${(text ?? "").replace(/^(?='*\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;

byId("save").onclick = () => {
  const columns = ["site_id", "fuel", "code", "first_date", "last_date", "decision", "note", "decided_on"];
  const lines = [columns, ...decided().map((row) => columns.map((name) => csvCell(row[name])))];
  const file = new Blob(["\ufeff", ...lines.map((cells) => `${cells.join(",")}\r\n`)], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(file), download: "reviews.csv" }).click();
};
showCount();

const kindOptions = () => [...new Map(listed.map((row) => [row.code, row.name]))].map(([code, name]) => new Option(name, code));
let showListed = () => {};
if (listed.length) {
  const [kind, onlyOpen, list] = ["select", "input", "ul"].map((tag) => byId("review").querySelector(tag));
  const found = () => listed.filter((row) => [row.code, ""].includes(kind.value) && !(onlyOpen.checked && edited(row).decision));
  kind.append(...kindOptions());
  showListed = paged(byId("review"), 10, found, (page) => list.replaceChildren(...page.map(listedItem)));
}
