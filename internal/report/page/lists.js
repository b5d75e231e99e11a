// The work lists: one for each machine and worker. Those of a large plan are written when they are opened.

const mostTasksAtOnce = 2000;

// More carried columns than this would not fit the paper, and go on a line below their row.
const mostCarriedBeside = 3;

// On paper a name of up to so many characters stays on one line, so that a note beside it does not double every row.
const longestUnbroken = 14;

// workTable repeats its title on each printed page.
function workTable(tasks, kind, title) {
  const rows = tasks.map(facts);
  const firstCarried = rows[0].length - (chart.carried?.length ?? 0);
  const below = rows[0].length - firstCarried > mostCarriedBeside ? rows.map((row) => row.splice(firstCarried)) : [];
  const isOwn = (i, ...headings) => i < firstCarried && headings.includes(rows[0][i][0]);
  const needless = kind === "worker" ? [kind, "setup from"] : [kind]; // a setup needs no worker
  const columns = rows[0].map((_, i) => i).filter((i) => !isOwn(i, ...needless) && rows.some((row) => row[i][1]));
  const body = element("tbody");
  rows.forEach((row, at) => {
    const line = element("tr", ...columns.map((i) => {
      const cell = element("td", row[i][1]);
      if (isOwn(i, "state") && row[i][1] === "late") cell.className = "off";
      else if (isOwn(i, "order")) cell.className = "key";
      else if (row[i][1].length > 30) cell.className = "prose";
      else if (row[i][1].length > longestUnbroken && (i >= firstCarried || isOwn(i, "product", "family"))) cell.className = "words";
      return cell;
    }));
    if (tasks[at].t === "done") line.className = "done";
    if (chart.axis.clocks && at > 0 && dateOf(tasks[at].s) !== dateOf(tasks[at - 1].s)) line.classList.add("new-day");
    body.append(line);
    if (below[at]?.some(([, text]) => text)) body.append(carriedLine(below[at], columns.length));
  });
  const head = element("thead", wideRow("for-paper", columns.length, title), element("tr", ...columns.map((i) => element("th", rows[0][i][0]))));
  return Object.assign(element("div", element("table", head, body)), { className: "scroll" });
}

const wideRow = (className, colSpan, content) => Object.assign(element("tr", Object.assign(element("td", content), { colSpan })), { className });

function carriedLine(cells, colSpan) {
  const pairs = cells.filter(([, text]) => text).map(([heading, text]) => element("span", element("small", heading), " ", element("bdi", text)));
  return wideRow("carried", colSpan, element("div", ...pairs));
}

function workList(kind, name, tasks, atOnce) {
  tasks.sort((a, b) => a.s - b.s || a.e - b.e);
  const count = `${tasks.length} operation${tasks.length === 1 ? "" : "s"}`;
  const title = (...more) => element("h3", element("bdi", name), " ", element("small", [kind, count, ...more].join(" · ")));
  const source = [document.querySelector("h1").textContent, ...document.querySelector("h1 + p").textContent.split(" · ").slice(1)];
  const button = element("button", "Print");
  const list = element("details", element("summary", title(), button));
  list.fill = () => list.children.length > 1 || list.append(workTable(tasks, kind, title(...source)));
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
