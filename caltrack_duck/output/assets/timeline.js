// A meter's timeline, which can be zoomed from its whole span down to three days. Days are counted from 1970, in UTC.
const [DAY_MS, FEWEST_DAYS] = [86_400_000, 3];
const toDay = (date) => Date.parse(date) / DAY_MS;
const toDate = (day) => new Date(day * DAY_MS).toISOString().slice(0, 10);

// The spec of the days from `first` up to `end`. What lies outside them is dropped, so that the scale of use fits.
function zoomed(spec, first, end) {
  const { periods, spans, project } = spec.datasets;
  const within = (rows) =>
    rows
      .filter((row) => toDay(row.time) < end && toDay(row.until) > first)
      .map((row) => ({ ...row, time: toDate(Math.max(toDay(row.time), first)), until: toDate(Math.min(toDay(row.until), end)) }));
  const shown = periods.filter((row) => toDay(row.day) < end && toDay(row.day) + row.days > first);
  const layer = structuredClone(spec.layer);
  layer.at(-2).encoding.x.scale.domain = [first * DAY_MS, end * DAY_MS];
  const ticks = end - first < 200 ? { format: "%-d %b %Y", tickCount: Math.min(end - first, 6) } : {};
  for (const each of layer) Object.assign(each.encoding.x.axis, ticks);
  layer.at(-1).params = [{ name: "dragged", select: { type: "interval", encodings: ["x"], zoom: false, translate: false } }];
  return { ...spec, layer, datasets: { periods: shown, spans: within(spans), project: within(project) } };
}

function showTimeline(box, spec) {
  const { periods, spans } = spec.datasets;
  const [earliest, latest] = [toDay(periods[0].day), toDay(periods.at(-1).day) + periods.at(-1).days];
  let [first, end] = [earliest, latest];
  function zoom(from, to) {
    const days = Math.max(Math.round(to - from), FEWEST_DAYS);
    if (Number.isNaN(days)) return;
    first = Math.max(Math.min(Math.round((from + to - days) / 2), latest - days), earliest);
    end = Math.min(first + days, latest);
    // A date that is being typed is left as it is.
    dates.forEach((input, i) => input === document.activeElement || (input.value = toDate([first, end - 1][i])));
    redraw();
  }
  const widen = (from, to, share) => zoom(from - (to - from) * share, to + (to - from) * share);
  const onchange = ({ target }) => {
    const [from, to] = [toDay(dates[0].value), toDay(dates[1].value) + 1];
    if (!target.validity.valid) return;
    target === dates[0] ? zoom(from, Math.max(to, from + FEWEST_DAYS)) : zoom(Math.min(from, to - FEWEST_DAYS), to);
  };
  const dates = [0, 1].map(() => element("input", { type: "date", min: toDate(earliest), max: toDate(latest - 1), onchange }));
  const marks = spans.map((span, i) => new Option(`${span.label}, ${span.time} to ${toDate(toDay(span.until) - 1)}`, i));
  const goTo = element("select", { ariaLabel: "Go to a marked stretch", hidden: !spans.length }, new Option("Go to a marked stretch", ""), ...marks);
  goTo.onchange = () => goTo.value && widen(toDay(spans[goTo.value].time), toDay(spans[goTo.value].until), 0.5);
  const buttons = Object.entries({
    "Zoom in": () => widen(first, end, -1 / 3),
    "Zoom out": () => widen(first, end, 1),
    "Show all": () => ((goTo.value = ""), zoom(earliest, latest)),
  }).map(([name, onclick]) => element("button", { onclick }, name));
  const figure = element("figure", { className: "chart" });
  const labels = ["From", "To"].map((name, i) => element("label", {}, name, dates[i]));
  box.append(element("div", { className: "controls screen" }, goTo, ...labels, ...buttons), figure);
  const redraw = chart(figure, () => zoomed(spec, first, end), (view) => {
    figure.onpointerup = () => view.signal("dragged").time && zoom(...view.signal("dragged").time.map((time) => time / DAY_MS));
  });
  dates.forEach((input, i) => (input.value = toDate([first, end - 1][i])));
}
