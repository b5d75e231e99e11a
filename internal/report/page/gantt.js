// The Gantt chart, drawn afresh from the state at every change. All shapes of one style are one path, which keeps
// a plan of many thousand tasks quick.

const views = {
  machine: { lanes: chart.machines, lane: (t) => t.m, subjects: chart.jobs, subject: (t) => t.j },
  worker: { lanes: chart.workers, lane: (t) => (t.w ?? 0) - 1, subjects: chart.jobs, subject: (t) => t.j },
  order: { lanes: chart.jobs, lane: (t) => t.j, subjects: chart.machines, subject: (t) => t.m },
};
const state = { plan: 0, view: "machine", from: chart.axis.start, to: chart.axis.end, followed: null, onlyLate: false };
const holder = byId("gantt");
const [ink, faint, grid, closedInk, alarm] = ["#1c2430", "#566070", "#cfd4db", "#e4e7ec", "#C1121F"];
const [axisHeight, curveHeight, curveGap] = [36, 52, 16];
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
const widthOf = (text) => ruler.measureText(text).width;
let frame; // the latest drawing's geometry

function shape(parent, tag, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) node.setAttribute(name, attributes[name]);
  if (text !== undefined) node.textContent = text;
  parent.append(node);
  return node;
}

const label = (parent, x, y, anchor, fill, text) => shape(parent, "text", { x, y: y + 4, "text-anchor": anchor, fill }, text);
const line = (parent, x1, y1, x2, y2, stroke, more) => shape(parent, "line", { x1, y1, x2, y2, stroke, ...more });

// box is the outline of a span of time, as a part of a path. A gap parts it from the next.
function box([from, to], y, height, gap = 0) {
  if (to < state.from || from > state.to) return "";
  const x = frame.edge(from);
  const width = frame.edge(to) - x;
  const shown = Math.max(0.7, width - Math.min(gap, width / 5)).toFixed(1);
  return `M${x.toFixed(1)} ${y}h${shown}v${height}h-${shown}z`;
}

// fit shortens a name to a width, or gives "" where what is left would not tell it from the others.
function fit({ name, keep }, width) {
  if (width < 8) return "";
  if (widthOf(name) <= width) return name;
  const [letters, [digits]] = [[...name], name.match(/\d*$/)];
  if (keep < 0 && -keep <= digits.length) return [digits, digits.slice(Math.min(-2, keep))].find((text) => widthOf(text) <= width) ?? "";
  for (let count = Math.min(letters.length - 1, Math.floor(width / 4)); count >= Math.max(keep < 0 ? 2 : 4, Math.abs(keep)); count--) {
    const text = keep < 0 ? `…${letters.slice(-count).join("")}` : `${letters.slice(0, count).join("")}…`;
    if (widthOf(text) <= width) return text;
  }
  return "";
}

// fitBothEnds shortens a lane's name, which must show, in its middle.
function fitBothEnds(name, width) {
  const letters = [...name];
  let text = name;
  for (let count = Math.min(letters.length - 1, Math.floor(width / 4)); count > 1 && widthOf(text) > width; count--) {
    text = `${letters.slice(0, Math.ceil(count / 2)).join("")}…${letters.slice(-Math.floor(count / 2)).join("")}`;
  }
  return text;
}

function ticks(count) {
  const { clocks, end, unitSeconds, clockSteps } = chart.axis;
  const multiples = (from, to, step, offset = 0) => {
    const first = Math.ceil((from - offset) / step - 1e-9);
    return Array.from({ length: Math.floor((to - offset) / step + 1e-9) - first + 1 }, (_, i) => offset + (first + i) * step);
  };
  const rough = (state.to - state.from) / count;
  const step = clockSteps?.find((seconds) => seconds >= rough * unitSeconds);
  if (step) {
    const firstMonday = 4 * 86400;
    return clocks.flatMap(({ from, to, origin }) =>
      multiples(origin + Math.max(from, state.from) * unitSeconds, origin + Math.min(to, state.to) * unitSeconds, step, firstMonday)
        .map((seconds) => [(seconds - origin) / unitSeconds, ...clock(seconds)])
        .filter(([t]) => t < to || to === end)
        .map(([t, date, time]) => (time === "00:00:00" ? [t, date, ink] : [t, time.slice(0, 5), faint])));
  }
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples(state.from, state.to, power * [1, 2, 5, 10].find((m) => m * power >= rough)).map((t) => [t, String(+t.toPrecision(10)), faint]);
}

// measure leaves out the lanes of orders that are filtered out or, if they are many, out of view; and empty nameless lanes.
function measure(view, tasks, paper) {
  const width = paper?.width ?? holder.clientWidth;
  const drawn = tasks.filter((t) => view.lane(t) >= 0 && Math.max(t.s, t.e) >= state.from && beginOf(t) <= state.to);
  let lanes = view.lanes.map((_, i) => i);
  if (view === views.order && (lanes.length > 100 || state.onlyLate)) {
    lanes = [...new Set(drawn.filter((t) => t.l || !state.onlyLate).map(view.lane))].sort((a, b) => a - b);
  }
  const inUse = new Set(drawn.map(view.lane));
  lanes = lanes.filter((i) => view.lanes[i].name || view.lanes[i - 1]?.name !== "" || inUse.has(i));
  const rows = new Map(lanes.map((lane, row) => [lane, row]));
  const left = 10 + Math.min(200, width / 4, lanes.reduce((most, i) => Math.max(most, widthOf(view.lanes[i].name || "no machine")), 40));
  const right = width - (width < 600 ? 6 : 30);
  const top = axisHeight + chart.curves.length * (curveHeight + curveGap);
  const laneHeight = Math.round(Math.min(40, Math.max(paper ? 18 : 24, ((paper?.height ?? 760) - top - 24) / lanes.length)));
  const x = (t) => left + ((t - state.from) / (state.to - state.from)) * (right - left);
  return {
    width, left, right, top, laneHeight, lanes, x,
    drawn: drawn.filter((t) => rows.has(view.lane(t))),
    bottom: top + laneHeight * lanes.length,
    y: (lane) => top + rows.get(lane) * laneHeight,
    edge: (t) => x(Math.min(state.to, Math.max(state.from, t))),
    time: (at) => state.from + ((at - left) / (right - left)) * (state.to - state.from),
  };
}

function drawLanes(svg, view) {
  const { width, left, right, bottom, laneHeight, lanes, x, y } = frame;
  const closed = lanes.flatMap((i) => (chart.calendars[view.lanes[i].calendar] ?? []).map((span) => box(span, y(i), laneHeight)));
  shape(svg, "path", { class: "closed", d: closed.join(""), fill: closedInk });
  const late = new Set(view === views.order ? chart.plans[state.plan].filter((t) => t.l).map(view.lane) : []);
  for (const i of lanes) {
    const { name } = view.lanes[i];
    if (!name && view.lanes[i - 1]?.name === "") continue;
    line(svg, left, y(i), right, y(i), grid);
    label(svg, left - 6, y(i) + laneHeight / 2, "end", late.has(i) ? alarm : ink, fitBothEnds(name || "no machine", left - 8));
  }
  line(svg, left, bottom, right, bottom, faint);
  const marks = ticks((right - left) / 72);
  if (chart.axis.clocks && marks[0]?.[2] !== ink) { // the first hours have no date before them
    const date = dateOf(state.from);
    const at = Math.min(left - 6, x(marks[0]?.[0] ?? state.to) - 26);
    if (at >= widthOf(date)) label(svg, at, axisHeight - 13, "end", ink, date);
  }
  for (const [t, text, fill] of marks) {
    line(svg, x(t), axisHeight - 4, x(t), bottom + 4, grid);
    const at = Math.min(x(t), width - widthOf(text) / 2);
    label(svg, at, axisHeight - 13, "middle", fill, text);
    label(svg, at, bottom + 14, "middle", fill, text);
  }
}

function drawCurve(svg, { name, steps, low, high, cap }, top) {
  const { left, right, edge } = frame;
  const y = (value) => +(top + curveHeight - ((value - low) / (high - low)) * curveHeight).toFixed(1);
  const visible = steps.filter(([from], i) => from < state.to && (steps[i + 1]?.[0] ?? Infinity) > state.from);
  const outline = visible.map(([from, value]) => `H${edge(from).toFixed(1)}V${y(value)}`).join("");
  shape(svg, "path", { class: name, d: `M${left} ${y(0)}${outline}H${right}V${y(0)}Z`, fill: faint, "fill-opacity": 0.14, stroke: faint });
  label(svg, left - 6, top + 4, "end", faint, number(+high.toPrecision(4)));
  label(svg, left - 6, top + curveHeight / 2, "end", ink, name);
  label(svg, left - 6, top + curveHeight - 4, "end", faint, number(+low.toPrecision(4)));
  if (cap === undefined) return;
  line(svg, left, y(cap), right, y(cap), alarm, { class: "cap", "stroke-dasharray": "6 3" });
  label(svg, right, y(cap) - 7, "end", alarm, `cap ${number(cap)} kW`).classList.add("halo");
}

function drawTasks(svg, view, tasks, opacity) {
  const { laneHeight, edge, y } = frame;
  const group = shape(svg, "g", { opacity });
  const fills = chart.colours.map(() => []);
  const [stripes, late, labels] = [[], [], []];
  const full = laneHeight - (laneHeight > 24 ? 10 : 7);
  for (const task of tasks) {
    const colour = view.subject(task) % fills.length;
    const [half, centre] = [(view === views.machine && task.u) || 0, y(view.lane(task)) + laneHeight / 2];
    const [height, middle] = [(full * (1 - (task.h ?? 0))) / (half ? 2 : 1), centre + (half * full) / 4];
    const setup = view === views.worker ? [] : task.a ?? [];
    if (setup.length) fills[colour].push(box([beginOf(task), task.s], middle - 0.5, 1));
    if (task.p) fills[colour].push(box([task.s, task.e], middle - 1.5, 3));
    for (const piece of setup) for (const paths of [fills[colour], stripes]) paths.push(box(piece, middle - height / 2, height));
    for (const piece of piecesOf(task)) {
      fills[colour].push(box(piece, middle - height / 2, height, 1));
      if (task.l) late.push(box(piece, centre + full / 2 + 1, 3, 1));
      const text = height >= 11 && fit(view.subjects[view.subject(task)], edge(piece[1]) - edge(piece[0]) - 3);
      if (text) labels.push([(edge(piece[0]) + edge(piece[1])) / 2, middle, "middle", chart.colours[colour].ink, text]);
    }
  }
  fills.forEach((paths, colour) => shape(group, "path", { d: paths.join(""), fill: chart.colours[colour].fill }));
  shape(group, "path", { d: stripes.join(""), fill: "url(#setup)", "fill-opacity": 0.75 });
  shape(group, "path", { class: "late", d: late.join(""), fill: alarm });
  for (const text of labels) label(group, ...text);
}

function drawClashes(svg, view) {
  const { drawn, laneHeight, edge, y } = frame;
  const clashing = drawn.filter((task) => task.x);
  const frames = clashing.map((task) => box([Math.min(task.s, task.e), Math.max(task.s, task.e)], y(view.lane(task)) + 2, laneHeight - 4));
  shape(svg, "path", { class: "clash", d: frames.join(""), fill: "none", stroke: alarm, "stroke-width": 2.5 });
  for (const task of clashing.slice(0, 200)) {
    const at = y(view.lane(task)) + (task.u > 0 ? laneHeight - 2 : 2);
    label(svg, edge(task.s), at, "start", alarm, `✕${task.x.slice(0, 3)}`).classList.add("halo");
  }
}

// drawWindows puts each order's due date or window in its own lane, where none can hide another.
function drawWindows(svg) {
  const { lanes, laneHeight, x, y } = frame;
  const [bands, marks] = [[], []];
  for (const i of lanes) {
    const { earliest, due } = chart.jobs[i];
    if (earliest !== undefined) bands.push(box([earliest, due ?? state.to], y(i), laneHeight));
    if (due >= state.from && due <= state.to) marks.push(`M${x(due)} ${y(i) + laneHeight}v${7 - laneHeight}l4 -7h-8l4 7z`);
  }
  shape(svg, "path", { d: bands.join(""), fill: ink, "fill-opacity": 0.12 });
  shape(svg, "path", { class: "due", d: marks.join(""), fill: ink, stroke: ink });
}

function drawMoment(svg, t, text, stroke, more) {
  if (!(t >= state.from && t <= state.to)) return;
  line(svg, frame.x(t), 14, frame.x(t), 18, stroke, { "stroke-width": 2 });
  line(svg, frame.x(t), axisHeight - 6, frame.x(t), frame.bottom, stroke, { "stroke-width": 2, ...more });
  label(svg, Math.min(frame.x(t), frame.width - widthOf(text) / 2 - 4), 6, "middle", stroke, text).classList.add("halo");
}

function drawGantt(paper) {
  const view = views[state.view];
  frame = measure(view, chart.plans[state.plan], paper);
  const { width, bottom, drawn } = frame;
  const fragment = document.createDocumentFragment();
  const svg = shape(fragment, "svg", {
    width, height: bottom + 24, viewBox: `0 0 ${width} ${bottom + 24}`, "font-size": 12, role: "img", "aria-label": `Gantt chart by ${state.view}`,
  });
  const stripes = shape(svg, "pattern", { id: "setup", width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
  shape(stripes, "rect", { width: 2.5, height: 5, fill: "#fff" });
  drawLanes(svg, view);
  chart.curves.forEach((curve, i) => drawCurve(svg, curve, axisHeight + i * (curveHeight + curveGap)));
  const stands = (task) => (state.followed === null ? task.l || !state.onlyLate : task.j === state.followed);
  drawTasks(svg, view, drawn.filter((task) => !stands(task)), 0.16);
  drawTasks(svg, view, drawn.filter(stands), 1);
  drawClashes(svg, view);
  const followed = chart.jobs[state.followed];
  if (view === views.order) drawWindows(svg);
  else if (followed) drawMoment(svg, followed.due, `${followed.name} due`, alarm, { "stroke-dasharray": "5 3" });
  if (chart.now > 0) drawMoment(svg, chart.now, "now", ink, { class: "now" });
  holder.replaceChildren(fragment);
  const isPart = state.from > chart.axis.start || state.to < chart.axis.end;
  byId("shown").textContent = (isPart ? `showing ${moment(state.from)} to ${moment(state.to)} · ` : "") +
    (view === views.order && chart.jobs.some((job) => "due" in job) ? "▼ due · " : "") +
    (view === views.order && chart.jobs.some((job) => "earliest" in job) ? "grey band: window for its end · " : "");
}
