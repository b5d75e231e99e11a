// What a task says: its times in words, its details and its row of the table.

const windows = new Map((chart.windows ?? []).map((w) => [w.job, w]));
const prices = chart.prices ?? [];

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children); // strings become text, never markup
  return node;
}

const number = (x) => String(+x.toPrecision(Math.abs(x) >= 1e5 ? 10 : 6));

// clock gives "Mon 2 Mar" and "06:30:00" for seconds on the wall clock.
function clock(seconds) {
  const [weekday, day, month, , time] = new Date(Math.round(seconds) * 1000).toUTCString().split(/,? /);
  return [`${weekday} ${+day} ${month}`, time];
}

function moment(t) {
  const { clocks, unitSeconds } = chart.axis;
  if (!clocks) return number(t);
  const { origin } = clocks.findLast(({ from }) => from <= t) ?? clocks[0];
  const [date, time] = clock(origin + t * unitSeconds);
  return `${date} ${time?.replace(/:00$/, "")}`;
}

// lastTasks gives the task in which each job ends.
function lastTasks(tasks) {
  const last = new Map();
  for (const task of tasks) if (task.e >= (last.get(task.j)?.e ?? 0)) last.set(task.j, task);
  return last;
}

function windowText({ earliest, latest }) {
  if (latest === null) return `from ${moment(earliest)}`;
  return earliest === latest ? moment(latest) : `${moment(earliest)} to ${moment(latest)}`;
}

function punctuality(end, { earliest, latest }) {
  if (end < earliest - 1e-6) return `${number(earliest - end)} early`;
  return latest !== null && end > latest + 1e-6 ? `${number(end - latest)} late` : "on time";
}

const cellOf = {
  job: (t) => chart.jobs[t.j],
  machine: (t) => chart.machines[t.m],
  worker: (t) => chart.workers[t.w - 1],
  route: (t) => chart.labels[t.r - 1],
  speed: (t) => chart.labels[t.v - 1],
  step: (t) => String(t.n ?? 0),
  stage: (t) => String(t.n ?? 0),
  setup_start: (t) => (t.b ? moment(t.a ?? 0) : undefined),
  start: (t) => moment(t.s),
  end: (t) => moment(t.e),
};

// facts lists a task's cells by heading; a cell with nothing to say is undefined.
function facts(task, last) {
  const cells = chart.columns.map((column) => [column.replace("_", " "), cellOf[column](task)]);
  cells.push(["duration", number(task.e - task.s)]);
  const due = last.get(task.j) === task ? windows.get(task.j) : undefined;
  cells.push(["due", due && windowText(due)], ["delivery", due && punctuality(task.e, due)]);
  return cells;
}

function drawTable(tasks) {
  const last = lastTasks(tasks);
  const rows = tasks.map((task) => facts(task, last));
  const used = rows[0].map((_, i) => i).filter((i) => rows.some((row) => row[i][1] !== undefined));
  const body = element("tbody");
  rows.forEach((row, at) => {
    const line = element("tr", ...used.map((i) => {
      const [heading, text = ""] = row[i];
      const cell = element("td", element("bdi", text));
      if (heading === "delivery" && text && text !== "on time") cell.className = "off";
      return cell;
    }));
    if (tasks[at - 1]?.m !== tasks[at].m) line.className = "first";
    body.append(line);
  });
  const head = element("thead", element("tr", ...used.map((i) => element("th", rows[0][i][0]))));
  document.querySelector("#rows table").replaceChildren(head, body);
}
