// The work lists: one for each machine and worker. Those of a large plan are written when they are opened.

const mostTasksAtOnce = 2000;

function workTable(tasks, leftOut) {
  const rows = tasks.map(facts);
  const own = rows[0].findIndex(([heading]) => heading === leftOut);
  const state = rows[0].findIndex(([heading]) => heading === "state");
  const used = rows[0].map((_, i) => i).filter((i) => i !== own && rows.some((row) => row[i][1]));
  const columns = leftOut === "worker" ? used.filter((i) => i > 0) : used; // a setup needs no worker
  const body = element("tbody");
  rows.forEach((row, at) => {
    const line = element("tr", ...columns.map((i) => {
      const cell = element("td", row[i][1]);
      if (i === state && row[i][1] === "late") cell.className = "off";
      else if (row[i][0] === "order") cell.className = "key";
      else if (row[i][1].length > 30) cell.className = "prose";
      return cell;
    }));
    if (tasks[at].t === "done") line.className = "done";
    if (chart.axis.clocks && at > 0 && dateOf(tasks[at].s) !== dateOf(tasks[at - 1].s)) line.classList.add("new-day");
    body.append(line);
  });
  const scroll = element("div", element("table", element("thead", element("tr", ...columns.map((i) => element("th", rows[0][i][0])))), body));
  scroll.className = "scroll";
  return scroll;
}

function workList(kind, name, tasks, atOnce) {
  tasks.sort((a, b) => a.s - b.s || a.e - b.e);
  const count = `${tasks.length} operation${tasks.length === 1 ? "" : "s"}`;
  const source = element("span", ` · ${document.querySelector("h1").textContent} · ${document.querySelector("h1 + p").textContent.split(" · ")[1] ?? ""}`.replace(/ · $/, ""));
  source.className = "for-paper";
  const button = element("button", "Print");
  const list = element("details", element("summary", element("h3", element("bdi", name), " ", element("small", `${kind} · ${count}`, source)), button));
  list.fill = () => list.children.length > 1 || list.append(workTable(tasks, kind));
  list.ontoggle = list.fill;
  button.onclick = () => {
    list.fill();
    list.open = true;
    list.classList.add("alone");
    print();
  };
  if (atOnce) list.fill();
  return list;
}

function drawWorkLists(tasks) {
  const groups = [
    ...chart.machines.map(({ name }) => ["machine", name, []]),
    ...chart.workers.map(({ name }) => ["worker", name, []]),
    ["no machine or worker", "Other work", []],
  ];
  for (const task of tasks) {
    if (chart.machines[task.m].name) groups[task.m][2].push(task);
    if (task.w) groups[chart.machines.length + task.w - 1][2].push(task);
    if (!chart.machines[task.m].name && !task.w) groups.at(-1)[2].push(task);
  }
  const lists = groups.filter((group) => group[2].length).map((group) => workList(...group, tasks.length <= mostTasksAtOnce));
  byId("work").lastElementChild.replaceChildren(...lists);
}

// Paper cannot be opened, so it gets all that is folded away, unless the plan is large.
let unfolded = [];
addEventListener("beforeprint", () => {
  if (chart.plans[0].length > mostTasksAtOnce) return;
  unfolded = [...document.querySelectorAll("details:not([open])")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
  document.querySelector(".alone")?.classList.remove("alone");
});
