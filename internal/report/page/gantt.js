// The Gantt chart, drawn afresh from the state at every change.

const views = {
  machine: { names: chart.machines, lane: (t) => t.m, subject: "job" },
  worker: { names: chart.workers, lane: (t) => (t.w ?? 0) - 1, subject: "job" },
  job: { names: chart.jobs, lane: (t) => t.j, subject: "machine" },
};
const state = { plan: 0, view: "machine", from: 0, to: chart.axis.end, followed: null };
const holder = document.getElementById("gantt");
const [ink, faint, grid] = ["#1c2430", "#566070", "#dfe3e8"];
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
const line = (parent, x1, y1, x2, y2, stroke) => shape(parent, "line", { x1, y1, x2, y2, stroke });

// fit shortens a name to a width, or gives "" where too little would be left to read.
function fit(name, width) {
  if (width < 8) return "";
  if (widthOf(name) <= width) return name;
  const letters = [...name].slice(0, width / 3);
  while (letters.length >= 4 && widthOf(letters.join("") + "…") > width) letters.pop();
  return letters.length >= 4 ? letters.join("") + "…" : "";
}

function ticks(count) {
  const { clocks, end, unitSeconds, clockSteps } = chart.axis;
  const multiples = (from, to, step) => {
    const first = Math.ceil(from / step - 1e-9);
    return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
  };
  const rough = (state.to - state.from) / count;
  const step = clockSteps?.find((seconds) => seconds >= rough * unitSeconds);
  if (step) {
    return clocks.flatMap(({ from, to, origin }) =>
      multiples(origin + Math.max(from, state.from) * unitSeconds, origin + Math.min(to, state.to) * unitSeconds, step)
        .map((seconds) => [(seconds - origin) / unitSeconds, ...clock(seconds)])
        .filter(([t]) => t < to || to === end)
        .map(([t, date, time]) => [t, time === "00:00:00" ? date : time.slice(0, 5)]));
  }
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples(state.from, state.to, power * [1, 2, 5, 10].find((m) => m * power >= rough)).map((t) => [t, String(+t.toPrecision(10))]);
}

function measure(view) {
  const width = Math.max(640, holder.clientWidth);
  const left = 14 + Math.min(200, view.names.reduce((most, name) => Math.max(most, widthOf(name)), 50));
  const right = width - 30;
  const top = 22 + (prices.length ? 104 : 0);
  const laneHeight = Math.min(42, Math.max(20, 600 / view.names.length));
  return {
    width, left, right, top, laneHeight,
    bottom: top + laneHeight * view.names.length,
    x: (t) => left + ((t - state.from) / (state.to - state.from)) * (right - left),
    time: (x) => state.from + ((x - left) / (right - left)) * (state.to - state.from),
  };
}

function drawGrid(svg, view) {
  const { left, right, top, bottom, laneHeight, x } = frame;
  view.names.forEach((name, lane) => {
    line(svg, left, top + lane * laneHeight, right, top + lane * laneHeight, grid);
    label(svg, left - 8, top + (lane + 0.5) * laneHeight, "end", ink, fit(name, left - 12));
  });
  line(svg, left, bottom, right, bottom, faint);
  for (const [t, text] of ticks((right - left) / 80)) {
    line(svg, x(t), 18, x(t), bottom + 4, grid);
    label(svg, x(t), 8, "middle", faint, text);
    label(svg, x(t), bottom + 14, "middle", faint, text);
  }
}

// drawPrices draws the curve, and shades the lanes by it so that the eye need not travel.
function drawPrices(svg, plot) {
  const { left, top, bottom, x } = frame;
  const low = prices.reduce((least, p) => Math.min(least, p[2]), 0);
  const high = prices.reduce((most, p) => Math.max(most, p[2]), 0) || (low < 0 ? 0 : 1);
  const cheapest = prices.reduce((least, p) => Math.min(least, p[2]), high);
  const y = (price) => top - 14 - ((price - low) / (high - low)) * 84;
  const visible = prices.filter(([from, to]) => to > state.from && from < state.to);
  const edge = (t) => x(Math.min(state.to, Math.max(state.from, t)));
  const steps = visible.map(([, to, price]) => `V${y(price)}H${edge(to)}`).join("");
  shape(plot, "path", { d: `M${left} ${y(0)}${steps}V${y(0)}Z`, fill: faint, "fill-opacity": 0.14, stroke: faint });
  if (visible.length <= 1000 && high > cheapest) {
    for (const [from, to, price] of visible) {
      const opacity = (0.16 * (price - cheapest)) / (high - cheapest);
      shape(plot, "rect", { x: edge(from), y: top, width: edge(to) - edge(from), height: bottom - top, fill: faint, "fill-opacity": opacity });
    }
  }
  label(svg, left - 8, y(high), "end", faint, number(high));
  label(svg, left - 8, y((low + high) / 2), "end", ink, "price");
  label(svg, left - 8, y(low), "end", faint, number(low));
}

function drawTask(plot, view, task, index) {
  const { top, laneHeight, left, right, x } = frame;
  const subject = view.subject === "job" ? task.j : task.m;
  const paint = chart.colours[subject % chart.colours.length];
  const height = (laneHeight - (laneHeight > 24 ? 10 : 5)) * (1 - (task.h ?? 0));
  const middle = top + (view.lane(task) + 0.5) * laneHeight;
  const box = (from, to) => {
    const start = Math.max(left - 2, x(from));
    return { x: start, y: middle - height / 2, width: Math.max(1, Math.min(right + 2, x(to)) - start), height };
  };
  const group = shape(plot, "g", { "data-task": index });
  if (state.followed !== null && state.followed !== task.j) group.classList.add("dim");
  if (task.b) {
    const setupEnd = (task.a ?? 0) + task.b;
    line(group, x(setupEnd), middle, x(task.s), middle, paint.fill);
    shape(group, "rect", { ...box(task.a ?? 0, setupEnd), fill: paint.fill });
    shape(group, "rect", { ...box(task.a ?? 0, setupEnd), fill: "url(#setup)", "fill-opacity": 0.75 });
  }
  const body = box(task.s, task.e);
  shape(group, "rect", { ...body, fill: paint.fill, stroke: "#fff", "stroke-width": Math.min(1, body.width / 8) });
  const name = height >= 11 && fit(views[view.subject].names[subject], body.width - 3);
  if (name) label(group, body.x + body.width / 2, middle, "middle", paint.ink, name);
}

// drawWindow fills a job's own lane. In a shared lane it is a rule above the job's last task.
function drawWindow(plot, view, due, lastTask) {
  const { top, laneHeight, x } = frame;
  const own = state.view === "job";
  const y = top + view.lane(lastTask) * laneHeight;
  const fill = own ? ink : chart.colours[due.job % chart.colours.length].fill;
  const group = shape(plot, "g", { class: state.followed !== null && state.followed !== due.job ? "overlay dim" : "overlay" });
  const width = Math.max(0, x(due.latest ?? state.to) - x(due.earliest));
  shape(group, "rect", { x: x(due.earliest), y: y + 0.5, width, height: own ? laneHeight : 2, fill, "fill-opacity": own ? 0.14 : 1 });
  if (due.latest !== null) shape(group, "path", { d: `M${x(due.latest)} ${y + 6}l4 -7h-8z`, fill, stroke: ink, "stroke-width": 0.7 });
}

function legend(view, tasks) {
  return [
    chart.axis.caption,
    `colour: ${view.subject}`,
    tasks.some((t) => t.b) && "stripes: setup",
    tasks.some((t) => t.h) && "thinner bar: slower speed",
    windows.size && "▼ due date, or the end of a delivery window",
    prices.length && "price per kWh; darker background: dearer",
  ].filter(Boolean).join("  ·  ");
}

function drawGantt() {
  const [view, tasks] = [views[state.view], chart.plans[state.plan]];
  frame = measure(view);
  const { width, left, right, bottom } = frame;
  const fragment = document.createDocumentFragment();
  const svg = shape(fragment, "svg", {
    width, height: bottom + 24, viewBox: `0 0 ${width} ${bottom + 24}`, "font-size": 12, role: "img", "aria-label": `Gantt chart by ${state.view}`,
  });
  const stripes = shape(svg, "pattern", { id: "setup", width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
  shape(stripes, "rect", { width: 2.5, height: 5, fill: "#fff" });
  shape(shape(svg, "clipPath", { id: "lanes" }), "rect", { x: left - 1, y: 0, width: right - left + 6, height: bottom });
  drawGrid(svg, view);
  const plot = shape(svg, "g", { "clip-path": "url(#lanes)" });
  if (prices.length) drawPrices(svg, plot);
  tasks.forEach((task, index) => {
    if (view.lane(task) >= 0 && task.e >= state.from && (task.b ? task.a ?? 0 : task.s) <= state.to) drawTask(plot, view, task, index);
  });
  for (const [job, task] of lastTasks(tasks)) if (windows.has(job) && view.lane(task) >= 0) drawWindow(plot, view, windows.get(job), task);
  holder.replaceChildren(fragment);
  document.getElementById("legend").textContent = legend(view, tasks);
}
