// Draws the instruments that a person reads: a magnified sight glass, and the LPG prover's gauge.
import { range, set, svg, write } from "./dom.js";

const [MIDDLE, PITCH, REACH] = [190, 14, 11]; // the glass: its centre, a division, divisions each way

export function buildGlass(parent, first, index) {
  const clip = `glass-${index}`;
  const ticks = svg("g");
  const curve = "M8,-7 C12,2.33 40,2.33 44,-7"; // its lowest point is at zero
  const water = svg("g", { "data-meniscus": "" },
    svg("path", { class: "water", d: `${curve} V400 H8 Z` }), svg("path", { class: "meniscus", d: curve }));
  const remark = svg("text", { x: 56, y: 366, class: "small" });
  const whole = svg("svg", { class: "glass", viewBox: "0 0 112 372", role: "img", "data-glass": first.name },
    svg("clipPath", { id: clip }, svg("rect", { y: 30, width: 112, height: 320 })),
    svg("text", { x: 56, y: 20, class: "name" }, first.name),
    svg("rect", { class: "plate", x: 44, y: 30, width: 66, height: 320, rx: 3 }),
    svg("rect", { class: "tube", x: 8, y: 30, width: 36, height: 320 }),
    svg("g", { "clip-path": `url(#${clip})` }, water, ticks),
    remark);
  parent.append(whole);
  let [centre, drawn] = [0, ""];
  return (state) => {
    const { name, level, above, shift, division } = state.rig.glasses[index];
    // The view scrolls only when the water nears its edge.
    if (level !== null && Math.abs(level - shift - centre) > REACH - 3) centre = Math.round(level - shift);
    const y = (reading) => MIDDLE - (reading - shift - centre) * PITCH;
    if (drawn !== `${centre} ${shift}`) {
      drawn = `${centre} ${shift}`;
      const middle = Math.round(centre + shift);
      ticks.replaceChildren(...range(middle - REACH - 1, middle + REACH + 1).flatMap((n) => tick(n, y(n), division)));
    }
    set(water, { transform: `translate(0 ${level === null ? (above ? 20 : 370) : y(level)})` });
    const beyond = above ? "above the glass" : "below the glass";
    write(remark, level === null ? beyond : `${division} in³ a division`);
    const roughly = level === null ? beyond : `${((Math.round(level * 4) / 4) * division).toFixed(2)} in³`;
    set(whole, { "aria-label": `Sight glass ${name}: about ${roughly}` });
  };
}

function tick(n, y, division) {
  const every = division === 0.25 || division === 5 ? (division === 5 ? 2 : 4) : 5;
  const long = n % every === 0;
  const value = Number((n * division).toFixed(2));
  const line = svg("line", { class: "tick", x1: 26, x2: long ? 66 : 55, y1: y, y2: y, "stroke-width": n ? 0.8 : 2 });
  const label = value > 0 ? `+${value}` : String(value).replace("-", "−");
  return long ? [line, svg("text", { class: "start", x: 69, y: y + 4, "data-y": y }, label)] : [line];
}

const angleOf = (psig) => -135 + 0.9 * psig;

export function buildGauge(parent) {
  const at = (psig, radius) => {
    const angle = (angleOf(psig) * Math.PI) / 180;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  };
  const mark = (psig, from, to) => svg("path", { class: "tick", d: `M${at(psig, from)} L${at(psig, to)}` });
  const figure = (psig, radius, words, style) => {
    const [x, y] = at(psig, radius);
    return svg("text", { x, y: y + 4, class: style }, words);
  };
  const needle = svg("line", { class: "needle", y1: 12, y2: -84, "data-needle": "" });
  const whole = svg("svg", { class: "gauge", viewBox: "-100 -100 200 200", role: "img" },
    svg("circle", { r: 95, fill: "#fff", stroke: "#2b3139", "stroke-width": 7 }),
    ...range(0, 60).map((n) => mark(5 * n, n % 10 ? (n % 2 ? 84 : 81) : 76, 89)),
    ...range(0, 6).map((n) => figure(50 * n, 64, 50 * n, "")),
    ...range(0, 20).map((n) => mark(14.5038 * n, n % 5 ? 44 : 40, 48)),
    ...range(0, 4).map((n) => figure(72.519 * n, 31, 5 * n, "small")),
    svg("text", { y: 72 }, "psig"), svg("text", { y: 44, class: "small" }, "bar"),
    needle, svg("circle", { r: 5, class: "dark" }));
  parent.append(whole);
  return ({ rig: { gas } }) => {
    set(needle, { transform: `rotate(${angleOf(Math.min(gas.psig, 310))})` });
    set(whole, { "aria-label": `The prover's gauge: about ${Math.round(gas.psig)} psig` });
  };
}
