// What the reader can do: regroup, zoom, point at a task, pick a point of a front.

const byId = (id) => document.getElementById(id);
const tip = byId("tip");
let drag = null;

function redraw() {
  drawGantt();
  for (const button of byId("views").children) button.setAttribute("aria-pressed", button.value === state.view);
  byId("earlier").disabled = state.from <= 0;
  byId("later").disabled = state.to >= chart.axis.end;
  byId("zoom-out").disabled = byId("zoom-all").disabled = state.from <= 0 && state.to >= chart.axis.end;
}

function show(from, to) {
  const { end } = chart.axis;
  const span = Math.min(end, Math.max(to - from, end * 1e-5));
  state.from = Math.max(0, Math.min(from, end - span));
  state.to = state.from === end - span ? end : state.from + span;
  tip.hidden = true;
  redraw();
}

const zoom = (factor, at = (state.from + state.to) / 2) => show(at - (at - state.from) * factor, at + (state.to - at) * factor);
const pan = (share) => show(state.from + (state.to - state.from) * share, state.to + (state.to - state.from) * share);

function pointerX(event) {
  const box = holder.firstChild.getBoundingClientRect();
  return Math.min(frame.right, Math.max(frame.left, ((event.clientX - box.left) * frame.width) / box.width));
}

const taskAt = (event) => chart.plans[state.plan][event.target.closest("[data-task]")?.dataset.task];

function showTip(event) {
  const task = taskAt(event);
  const time = frame.time(pointerX(event));
  const period = prices.find(([from, to]) => from <= time && time < to);
  const lines = task ? facts(task, lastTasks(chart.plans[state.plan])).filter(([, text]) => text !== undefined) : [];
  if (period && !task) lines.push(["from", moment(period[0])], ["to", moment(period[1])]);
  if (period) lines.push(["price here", number(period[2])]);
  tip.hidden = lines.length === 0;
  tip.replaceChildren(...lines.map(([heading, text]) => element("div", element("span", heading), element("bdi", text))));
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8))}px`;
}

holder.onpointerdown = (event) => {
  if (event.button !== 0) return;
  const band = shape(holder.firstChild, "rect", { class: "overlay", height: frame.bottom, fill: "#0072B2", "fill-opacity": 0.2 });
  drag = { start: pointerX(event), task: taskAt(event), band };
};
holder.onpointermove = (event) => {
  if (!drag) return showTip(event);
  drag.band.setAttribute("x", Math.min(drag.start, pointerX(event)));
  drag.band.setAttribute("width", Math.abs(drag.start - pointerX(event)));
};
holder.onpointerleave = () => { tip.hidden = true; };
addEventListener("pointercancel", () => { drag?.band.remove(); drag = null; });
addEventListener("pointerup", (event) => {
  if (!drag) return;
  const [{ start, task }, end] = [drag, pointerX(event)];
  drag = null;
  if (Math.abs(end - start) > 6) return show(frame.time(Math.min(start, end)), frame.time(Math.max(start, end)));
  state.followed = task && task.j !== state.followed ? task.j : null;
  redraw();
});
holder.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return; // a plain wheel scrolls the page
  event.preventDefault();
  zoom(event.deltaY > 0 ? 1.25 : 0.8, frame.time(pointerX(event)));
}, { passive: false });
addEventListener("resize", redraw);

byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
byId("zoom-all").onclick = () => show(0, chart.axis.end);
byId("earlier").onclick = () => pan(-0.5);
byId("later").onclick = () => pan(0.5);

for (const [name, view] of Object.entries(views)) {
  if (view.names.length === 0) continue;
  const button = element("button", `By ${name}`);
  button.value = name;
  button.onclick = () => { state.view = name; redraw(); };
  byId("views").append(button);
}

function pick(plan) {
  state.plan = plan;
  document.querySelectorAll(".cards").forEach((cards, i) => { cards.hidden = i !== plan; });
  for (const point of document.querySelectorAll(".point")) {
    if (point.classList.toggle("picked", +point.dataset.plan === plan)) point.parentNode.append(point); // on top
  }
  if (byId("pick")) {
    byId("pick").value = plan;
    byId("picked").value = `${plan + 1} of ${chart.plans.length}`;
  }
  redraw();
  drawTable(chart.plans[plan]);
}

if (byId("pick")) {
  byId("pick").max = chart.plans.length - 1;
  byId("pick").oninput = (event) => pick(+event.target.value);
  for (const point of document.querySelectorAll(".point")) point.onclick = () => pick(+point.dataset.plan);
}
for (const controls of document.querySelectorAll(".controls")) controls.hidden = false;
pick(0);
