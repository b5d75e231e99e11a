// What the reader can do: regroup, zoom, point at a task, pick a point of a front.

const tip = byId("tip");
let drag = null;
let untouched = true; // the reader has not zoomed

function redraw(medium) {
  if (untouched) openingView(medium?.width ?? holder.clientWidth);
  drawGantt(medium);
  for (const button of byId("views").children) button.setAttribute("aria-pressed", button.value === state.view);
  byId("only-late")?.setAttribute("aria-pressed", state.onlyLate);
  byId("earlier").disabled = state.from <= chart.axis.start;
  byId("later").disabled = state.to >= chart.axis.end;
  byId("zoom-out").disabled = byId("zoom-all").disabled = byId("earlier").disabled && byId("later").disabled;
}

// paper is the room for the chart on a landscape page, in pixels: what the answers leave of the first, if that is enough.
function paper() {
  const [width, page, answers, lateHeading, lateRow, lowestLane] = [1030, 670, 175, 50, 26, 18];
  const late = document.querySelectorAll("#late tbody tr").length;
  const rest = page - answers - (byId("changes")?.offsetHeight ?? 0) - (late && lateHeading + late * lateRow);
  const least = axisHeight + 24 + chart.curves.length * (curveHeight + curveGap) + views[state.view].lanes.length * lowestLane;
  return { width, height: least <= rest ? rest : page };
}

function setRange(from, to) {
  const { start, end } = chart.axis;
  const span = Math.min(end - start, Math.max(to - from, (end - start) * 1e-5));
  state.from = span === end - start ? start : Math.max(start, Math.min(from, end - span));
  state.to = state.from >= end - span || span === end - start ? end : state.from + span;
}

// openingView is the whole plan, unless its bars would be slivers. Then it begins at the first clash, or at now.
function openingView(width) {
  const [sliver, legible] = [width < 600 ? 12 : 6, 22]; // the median bar's width
  const { start, end } = chart.axis;
  const tasks = chart.plans[state.plan];
  const median = Float64Array.from(tasks, workOf).sort()[tasks.length >> 1];
  const lanesWidth = width - Math.min(130, width / 4);
  if (median <= 0 || (median / (end - start)) * lanesWidth >= sliver) return setRange(start, end);
  const span = (median * lanesWidth) / legible;
  const first = tasks.reduce((least, task) => Math.min(least, beginOf(task)), end);
  const clash = tasks.find((task) => task.x?.[0] === 1);
  const from = clash ? clash.s - span / 3 : Math.max(first, chart.now) - span / 20;
  setRange(from, from + span);
}

function show(from, to) {
  setRange(from, to);
  untouched = false;
  tip.hidden = true;
  redraw();
}

const zoom = (factor, at = (state.from + state.to) / 2) => show(at - (at - state.from) * factor, at + (state.to - at) * factor);
const pan = (share) => show(state.from + (state.to - state.from) * share, state.to + (state.to - state.from) * share);

function pointerAt(event) {
  const bounds = holder.firstChild.getBoundingClientRect();
  const scale = frame.width / bounds.width;
  return { x: Math.min(frame.right, Math.max(frame.left, (event.clientX - bounds.left) * scale)), y: (event.clientY - bounds.top) * scale };
}

// taskAt forgives a few pixels, so that a finger or a sliver can be hit.
function taskAt({ x, y }) {
  const lane = frame.lanes[Math.floor((y - frame.top) / frame.laneHeight)];
  const near = frame.drawn.filter((task) => views[state.view].lane(task) === lane);
  const within = (slack) => near.findLast((task) => frame.x(beginOf(task)) - slack <= x && x <= frame.x(task.e) + slack);
  return within(0) ?? within(5);
}

function showTip(event) {
  const at = pointerAt(event);
  const [task, time] = [taskAt(at), frame.time(at.x)];
  const lines = task ? facts(task).filter(([, text]) => text) : [];
  if (task?.x) lines.push(["breaks", task.x.map((clash) => `✕${clash}`).join(" ")]);
  if (!task && chart.curves.length) lines.push(["at", moment(time)]);
  for (const { name, unit, steps } of chart.curves) lines.push([name, `${number(steps.findLast(([from]) => from <= time)?.[1] ?? 0)} ${unit}`]);
  tip.hidden = lines.length === 0;
  tip.replaceChildren(...lines.map(([heading, text]) => element("div", element("span", heading), element("bdi", text))));
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8))}px`;
}

// A mouse drags out the time to show, and a finger drags the chart.
holder.onpointerdown = (event) => {
  if (event.button !== 0) return;
  drag = { start: pointerAt(event), from: state.from, to: state.to, byFinger: event.pointerType === "touch" };
  if (drag.byFinger) holder.setPointerCapture(event.pointerId);
  else drag.band = shape(holder.firstChild, "rect", { height: frame.bottom, fill: "#0072B2", "fill-opacity": 0.2 });
};
holder.onpointermove = (event) => {
  if (!drag) return showTip(event);
  const [start, x] = [drag.start.x, pointerAt(event).x];
  drag.moved ||= Math.abs(x - start) > 6;
  const shift = frame.time(start) - frame.time(x);
  if (drag.byFinger) return drag.moved && show(drag.from + shift, drag.to + shift);
  drag.band.setAttribute("x", Math.min(start, x));
  drag.band.setAttribute("width", Math.abs(start - x));
};
holder.onpointerleave = (event) => { if (event.pointerType !== "touch") tip.hidden = true; };
addEventListener("scroll", () => { tip.hidden = true; });
addEventListener("pointercancel", () => { drag?.band?.remove(); drag = null; });
addEventListener("pointerup", (event) => {
  if (!drag) return;
  const [{ start, moved, byFinger }, { x }] = [drag, pointerAt(event)];
  drag = null;
  if (moved && byFinger) return;
  if (Math.abs(x - start.x) > 6) return show(frame.time(Math.min(start.x, x)), frame.time(Math.max(start.x, x)));
  const task = taskAt(start);
  state.followed = task && task.j !== state.followed ? task.j : null;
  redraw();
  if (state.followed === null) tip.hidden = true;
  else showTip(event);
});
holder.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return; // a plain wheel scrolls the page
  event.preventDefault();
  zoom(event.deltaY > 0 ? 1.25 : 0.8, frame.time(pointerAt(event).x));
}, { passive: false });
addEventListener("resize", () => matchMedia("print").matches || redraw());
addEventListener("beforeprint", () => redraw(paper()));
addEventListener("afterprint", () => redraw());

byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
byId("zoom-all").onclick = () => show(chart.axis.start, chart.axis.end);
byId("earlier").onclick = () => pan(-0.5);
byId("later").onclick = () => pan(0.5);
byId("only-late")?.addEventListener("click", () => { state.onlyLate = !state.onlyLate; redraw(); });

for (const [name, view] of Object.entries(views)) {
  if (view.lanes.length === 0) continue;
  const button = element("button", `By ${name}`);
  button.value = name;
  button.onclick = () => { state.view = name; redraw(); };
  byId("views").append(button);
}

document.querySelectorAll("#clashes li").forEach((item, i) => {
  const tasks = chart.plans[0].filter((task) => task.x?.includes(i + 1));
  if (tasks.length === 0) return;
  const [from, to] = [Math.min(...tasks.map(beginOf)), Math.max(...tasks.map((task) => task.e))];
  const button = element("button", "Show");
  button.onclick = () => { show(from - (to - from), to + (to - from)); byId("schedule").scrollIntoView(); };
  item.append(" ", button);
});

// A narrow screen shows each late order as a block, in which a cell needs its heading.
const lateHeadings = [...document.querySelectorAll("#late th")].map((heading) => heading.textContent);
for (const cell of document.querySelectorAll("#late td")) cell.dataset.heading = lateHeadings[cell.cellIndex];

function pick(plan) {
  state.plan = plan;
  for (const cards of document.querySelectorAll(".cards[data-plan]")) cards.hidden = +cards.dataset.plan !== plan;
  for (const point of document.querySelectorAll(".point")) {
    if (point.classList.toggle("picked", +point.dataset.plan === plan)) point.parentNode.append(point); // on top
  }
  if (byId("pick")) {
    byId("pick").value = plan;
    byId("picked").value = `${plan + 1} of ${chart.plans.length}`;
  }
  redraw();
  drawWorkLists(chart.plans[plan]);
}

if (byId("pick")) {
  byId("pick").max = chart.plans.length - 1;
  byId("pick").oninput = (event) => pick(+event.target.value);
  for (const point of document.querySelectorAll(".point")) point.onclick = () => pick(+point.dataset.plan);
}
for (const part of document.querySelectorAll(".controls, #legend, #work")) part.hidden = false;
pick(0);
