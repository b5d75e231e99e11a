// What a task says: its times in words, and its details.

const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children); // strings become text, never markup
  return node;
}

const number = (x) => String(+x.toPrecision(Math.abs(x) >= 1e5 ? 10 : 6));
const withUnit = (x) => `${number(x)} ${chart.axis.symbol}`.trim();

// clock gives "Mon 2 Mar" and "06:30:00" for seconds on the wall clock.
function clock(seconds) {
  const [weekday, day, month, , time] = new Date(Math.round(seconds) * 1000).toUTCString().split(/,? /);
  return [`${weekday} ${+day} ${month}`, time];
}

function moment(t) {
  const { clocks, unitSeconds } = chart.axis;
  if (!clocks) return withUnit(t);
  const { origin } = clocks.findLast(({ from }) => from <= t) ?? clocks[0];
  const precision = Math.min(60, unitSeconds);
  const [date, time] = clock(Math.round(Math.round(origin + t * unitSeconds) / precision) * precision);
  return `${date} ${time?.replace(/:00$/, "")}`;
}

const dateOf = (t) => moment(t).replace(/ [\d:]+$/, "");

// momentBeside leaves out the date if it is that of another moment.
const momentBeside = (t, other) => (chart.axis.clocks ? moment(t).replace(`${dateOf(other)} `, "") : moment(t));

// dueMoment gives midnight as the end of a day.
const dueMoment = (t) => (moment(t).endsWith(" 00:00") ? `${dateOf(t - 3600 / chart.axis.unitSeconds)} 24:00` : moment(t));

function duration(length) {
  if (!chart.axis.clocks || length === 0) return withUnit(length);
  const seconds = length * chart.axis.unitSeconds;
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return [minutes >= 60 && `${Math.floor(minutes / 60)} h`, minutes % 60 && `${minutes % 60} min`].filter(Boolean).join(" ");
}

const piecesOf = (task) => task.p ?? [[task.s, task.e]];
const beginOf = (task) => Math.min(task.s, task.a?.[0][0] ?? task.s);
const workOf = (task) => piecesOf(task).reduce((sum, [from, to]) => sum + to - from, 0);

// facts lists a task's cells under their headings, as the workbook's work lists do. An empty one says nothing.
function facts(task) {
  const job = chart.jobs[task.j];
  const shown = (value, show) => (value === undefined ? "" : show(value));
  return [
    ["order", job.name], ["start", moment(task.s)], ["end", momentBeside(task.e, task.s)],
    ["setup from", shown(task.a?.[0][0], (t) => momentBeside(t, task.s))],
    ["route", hasRoutes ? chart.texts[task.r ?? 0] : ""],
    [chart.columns.includes("stage") ? "stage" : "step", shown(task.n, String)],
    ["product", job.product ?? ""], ["quantity", shown(job.quantity, number)], ["family", chart.texts[task.f ?? 0]],
    ["machine", chart.machines[task.m].name], ["worker", chart.workers[task.w - 1]?.name ?? ""],
    ["speed", chart.texts[task.v ?? 0]], ["work", duration(workOf(task))],
    ["due", shown(job.due, dueMoment)], ["state", task.t ?? (task.l ? "late" : "")],
  ].concat((chart.carried ?? []).map((heading, i) => [heading, chart.texts[task.c?.[i] ?? 0]]));
}

const hasRoutes = chart.plans.some((tasks) => tasks.some((task) => task.r !== chart.plans[0][0].r));
