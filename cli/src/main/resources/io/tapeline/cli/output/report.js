"use strict";
const byId = (id) => document.getElementById(id);
const lap = JSON.parse(byId("data").textContent);
const samples = lap.samples;
const driven = samples.map((s) => [s.x, s.y]);
const endTime = samples[samples.length - 1].t || 1;
const COLOURS = { track: "#d5d9e0", line: "#1764c0", plan: "#e07b00", failure: "#d11a2a", text: "#566172" };
const PLOTS = [
  { key: "cte", label: "Cross-track error", unit: "m", digits: 3, leastRange: 0.01 },
  ...lap.plots.map((plot) => ({ ...plot, digits: 2, leastRange: 1 })),
  { key: "ms", label: "Solve time", unit: "ms", digits: 3, leastRange: 0.01 },
];
const MARGIN = { left: 48, right: 12, top: 6, bottom: 18 };

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function list(id, entries) {
  for (const [name, value] of Object.entries(entries)) {
    const item = add(byId(id), "div");
    add(item, "dt", name);
    add(item, "dd", value);
  }
}

function range(values) {
  return values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
}

/** Round values that divide a span into about `count` parts. */
function ticks(low, high, count) {
  const power = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= count);
  const values = [];
  for (let i = Math.ceil(low / step); i * step <= high; i++) values.push(Number((i * step).toPrecision(12)));
  return values;
}

function surface(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "12px system-ui, sans-serif", lineJoin: "round", lineCap: "round" });
  return { pen, width, height };
}

function line(pen, points, colour, width) {
  pen.beginPath();
  points.forEach((point) => pen.lineTo(...point));
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
}

function dot(pen, point, colour, radius) {
  pen.beginPath();
  pen.arc(...point, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: colour }).fill();
}

function label(pen, text, x, y, textAlign) {
  Object.assign(pen, { fillStyle: COLOURS.text, textAlign }).fillText(text, x, y);
}

/** Draws the track around a centre, at `scale` pixels a metre, and returns the map from metres to pixels. */
function drawTrack({ pen, width, height }, centre, scale) {
  const project = ([x, y]) => [width / 2 + (x - centre[0]) * scale, height / 2 - (y - centre[1]) * scale];
  line(pen, lap.track.map(project), COLOURS.track, 9);
  if (scale > 1) lap.edges.forEach((edge) => line(pen, edge.map(project), COLOURS.text, 0.8));
  const metres = ticks(0, width / scale, 6)[1];
  line(pen, [[4, height - 4], [4 + metres * scale, height - 4]], COLOURS.text, 1);
  label(pen, `${metres} m`, 4, height - 9, "left");
  return project;
}

function drawMap(step) {
  const view = surface(byId("map"));
  const [xs, ys] = [0, 1].map((axis) => range(lap.track.concat(driven).map((point) => point[axis])));
  const scale = Math.min((view.width - 40) / (xs[1] - xs[0]), (view.height - 50) / (ys[1] - ys[0]));
  const project = drawTrack(view, [(xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2], scale);
  line(view.pen, driven.map(project), COLOURS.line, 1.5);
  samples.forEach((s, i) => s.failure && dot(view.pen, project(driven[i]), COLOURS.failure, 3));
  dot(view.pen, project(driven[step]), COLOURS.plan, 5);
}

function drawReplay(step) {
  const view = surface(byId("replay"));
  const now = samples[step];
  const project = drawTrack(view, driven[step], Math.min(view.width, view.height) / (2.2 * reach));
  line(view.pen, driven.slice(0, step + 1).map(project), COLOURS.line, 1.5);
  line(view.pen, now.plan.map(project), COLOURS.plan, 1.5);
  now.plan.forEach((point) => dot(view.pen, project(point), COLOURS.plan, 2.5));
  view.pen.translate(...project(driven[step]));
  view.pen.rotate(-now.psi);
  line(view.pen, [[9, 0], [-7, 5], [-7, -5], [9, 0]], now.failure ? COLOURS.failure : COLOURS.line, 2);
  byId("status").textContent = now.failure ? `solve failed: ${now.failure}` : "orange: predicted horizon";
}

function drawPlot(plot, step) {
  const { pen, width, height } = surface(plot.canvas);
  const aimed = samples.filter((s) => `ref_${plot.key}` in s).map((s) => [s.t, s[`ref_${plot.key}`]]);
  let [low, high] = range(samples.map((s) => s[plot.key]).concat(aimed.map(([, value]) => value)));
  const pad = Math.max(0.06 * (high - low), (plot.leastRange - (high - low)) / 2);
  [low, high] = [low - pad, high + pad];
  const x = (t) => MARGIN.left + (t / endTime) * (width - MARGIN.left - MARGIN.right);
  const y = (v) => MARGIN.top + ((high - v) / (high - low)) * (height - MARGIN.top - MARGIN.bottom);
  for (const value of ticks(low, high, 5)) {
    line(pen, [[x(0), y(value)], [x(endTime), y(value)]], COLOURS.track, 0.6);
    label(pen, value, MARGIN.left - 6, y(value) + 4, "right");
  }
  ticks(0, endTime, width / 60).forEach((t) => label(pen, `${t} s`, x(t), height - 3, "center"));
  line(pen, aimed.map(([t, value]) => [x(t), y(value)]), COLOURS.track, 4);
  line(pen, samples.map((s) => [x(s.t), y(s[plot.key])]), COLOURS.line, 1.2);
  line(pen, [[x(samples[step].t), y(low)], [x(samples[step].t), y(high)]], COLOURS.plan, 1);
  plot.reading.textContent = `${samples[step][plot.key].toFixed(plot.digits)} ${plot.unit}`;
}

function show(step = byId("slider").valueAsNumber) {
  byId("slider").value = step;
  byId("clock").textContent = `${samples[step].t.toFixed(1)} s`;
  drawMap(step);
  drawReplay(step);
  PLOTS.forEach((plot) => drawPlot(plot, step));
}

const stepAt = (t) => Math.max(0, Math.min(samples.length - 1, Math.round((t / endTime) * (samples.length - 1))));
let animation = 0;

function pause() {
  cancelAnimationFrame(animation);
  animation = 0;
  byId("play").textContent = "Play";
}

function play() {
  let t = samples[byId("slider").valueAsNumber].t % endTime;
  let last;
  byId("play").textContent = "Pause";
  animation = requestAnimationFrame(function frame(now) {
    t += ((now - (last ?? now)) / 1000) * byId("rate").value;
    last = now;
    show(stepAt(t));
    if (t < endTime) animation = requestAnimationFrame(frame);
    else pause();
  });
}

const planReach = (s) => range(s.plan.map(([x, y]) => Math.hypot(x - s.x, y - s.y)))[1];
const reach = Math.max(1, range(samples.map(planReach))[1]);
document.title = `${lap.title} · Tapeline`;
byId("title").textContent = lap.title;
byId("headline").textContent = lap.headline;
list("figures", {
  "RMS error": `${lap.rms_cte.toFixed(3)} m`,
  "Largest error": `${lap.max_cte.toFixed(3)} m`,
  "Failed solves": `${lap.failed_solves} of ${lap.steps}`,
  "Median solve": `${(lap.solve_us_median / 1000).toFixed(3)} ms`,
  "99th percentile": `${(lap.solve_us_p99 / 1000).toFixed(3)} ms`,
  Solver: lap.solver,
});
list("settings", lap.settings);
for (const plot of PLOTS) {
  const section = add(byId("plots"), "section");
  plot.reading = add(add(section, "h2", plot.label), "span");
  plot.canvas = add(section, "canvas");
  plot.canvas.onclick = (event) => {
    pause();
    show(stepAt((endTime * (event.offsetX - MARGIN.left)) / (plot.canvas.clientWidth - MARGIN.left - MARGIN.right)));
  };
}
byId("slider").max = samples.length - 1;
byId("slider").oninput = () => {
  pause();
  show();
};
byId("play").onclick = () => (animation ? pause() : play());
addEventListener("resize", () => show());
// The page opens where the car was farthest from the track.
show(samples.reduce((worst, s, i) => (Math.abs(s.cte) > Math.abs(samples[worst].cte) ? i : worst), 0));
