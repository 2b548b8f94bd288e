// Draws the vessels, their water and their equipment. A vessel with a hose is drawn above the rest.
import { set, svg, write } from "./dom.js";

const [FLOOR, DECK, NECK] = [366, 186, 8];

export function buildRig(canvas, rig) {
  const places = layOut(rig.vessels);
  const [behind, front] = [svg("g"), svg("g")];
  canvas.replaceChildren(behind, front, svg("path", { class: "frame", d: `M4,${FLOOR} H436` }));
  const upper = [...places.values()].filter((place) => place.floor === DECK);
  if (upper.length) behind.append(stand(14, upper.at(-1).x + 62));
  const updates = rig.vessels.map((vessel, n) => {
    const update = buildVessel(front, behind, vessel, places, rig.scale?.vessel === vessel.name);
    return (state) => update(state.rig.vessels[n], state.rig.scale);
  });
  if (rig.gas) updates.push(buildGas(behind, places.get(rig.vessels.at(-1).name)));
  if (rig.scale) updates.push(buildScale(front, places.get(rig.scale.vessel)));
  return (state) => updates.forEach((update) => update(state));
}

function layOut(vessels) {
  const upper = vessels.filter((vessel) => vessel.into);
  const small = Math.max(...vessels.map((vessel) => vessel.litres)) < 50;
  return new Map(vessels.map((vessel) => {
    const n = upper.indexOf(vessel);
    const size = small ? (upper.length ? 0.85 : 1.35) : Math.max(Math.cbrt(vessel.litres / 380), 0.55);
    const floor = n < 0 ? FLOOR : DECK;
    const x = n >= 0 ? 80 + 106 * n : upper.length ? 300 + 15 * upper.length : 220;
    const [radius, height] = [58 * size, n < 0 ? 136 * size : Math.min(150 * size, 122)];
    const bottom = floor - 36;
    return [vessel.name, { x, floor, radius, bottom, top: bottom - height, height }];
  }));
}

function stand(left, right) {
  const legs = `M${left + 8},${DECK} V${FLOOR} M${right - 8},${DECK} V${FLOOR}`;
  const braces = `M${left + 8},${DECK + 50} L${right - 8},${FLOOR - 10} M${right - 8},${DECK + 50} L${left + 8},${FLOOR - 10}`;
  return svg("g", {}, svg("path", { class: "frame", d: braces, opacity: 0.3 }),
    svg("path", { class: "frame", d: `M${left},${DECK} H${right} ${legs}` }));
}

function outline({ x, radius, top, bottom, height }, shape) {
  const [shoulder, hip] = [top + 0.42 * height, bottom - 0.17 * height];
  const neck = shape === "plate" ? top + 0.16 * height : top + 0.26 * height;
  const side = shape === "tank"
    ? [[radius, top], [radius, hip], [4, bottom]]
    : [[NECK, top], [NECK, neck], [radius, shoulder], [radius, hip], [4, bottom]];
  const points = [...side, ...side.map(([dx, y]) => [-dx, y]).reverse()];
  return { d: `M${points.map(([dx, y]) => [x + dx, y]).join(" L")} Z`, neck, hip };
}

// The height of the water's surface. A neck holds little, so the last few per cent are stretched.
function surface({ top, bottom }, neck, { full, shape }) {
  if (shape === "tank") return bottom - 0.92 * (bottom - top) * full;
  if (full < 0.98) return bottom - ((bottom - neck) * Math.max(full, 0) ** 0.85) / 0.983;
  return Math.max(neck - ((neck - top) * (full - 0.98)) / (shape === "plate" ? 0.02 : 0.04), top);
}

function buildVessel(front, behind, first, places, isWeighed) {
  const place = places.get(first.name);
  const { x, floor, radius, top, bottom, height } = place;
  const { d, neck, hip } = outline(place, first.shape);
  const clip = `vessel-${first.name}`;
  const water = svg("rect", { class: "water", x: x - radius, width: 2 * radius, height });
  const handle = svg("line", { class: "handle", x1: -9, x2: 9 });
  const probes = svg("g");
  const feet = floor - (isWeighed ? 16 : 2);
  const body = svg("g", { class: "lifts" },
    svg("clipPath", { id: clip }, svg("path", { d })),
    svg("path", { class: "frame", d: `M${x - radius + 3},${hip} V${feet} M${x + radius - 3},${hip} V${feet}` }),
    svg("path", { class: "steel", d }),
    svg("g", { "clip-path": `url(#${clip})` }, water,
      svg("rect", { class: "shine", x: x - 0.72 * radius, y: top, width: 0.2 * radius, height })),
    svg("path", { class: "outline", d: `${d} M${x},${bottom} v14` }),
    first.shape === "plate" ? svg("path", { class: "outline", d: `M${x - 14},${top} h28` }) : "",
    svg("g", { transform: `translate(${x} ${bottom + 8})` }, handle),
    probes,
    svg("text", { class: "name", x: x - (first.shape === "tank" ? radius + 20 : 36), y: top + 16 }, first.name));
  const target = places.get(first.into);
  const run = target ? `M${x},${bottom + 14} V${floor + 8} H${target.x} V${target.top + 3}` : `M${x},${bottom + 14} V${floor - 2}`;
  const route = target && target.top < floor + 14 ? run.replace(`V${floor + 8}`, `V${target.top - 12}`) : run;
  const stream = svg("path", { d: route });
  const leak = svg("path", { class: "stream drips", "stroke-width": 4, d: `M${x + radius / 2},${bottom - 8} V${floor}` });
  const tap = svg("g", {}, svg("path", { class: "hose", d: `M${x + 46},${top - 20} H${x} v6` }),
    svg("path", { class: "stream main", "stroke-width": 5, d: `M${x},${top - 14} V${bottom - 4}` }));
  if (target) behind.append(svg("path", { class: "hose", d: route }));
  front.append(stream, leak, body, tap);
  let drawnProbes = "";
  return (vessel, scale) => {
    set(water, { y: surface(place, neck, vessel) });
    set(handle, { class: vessel.open ? "handle open" : "handle" });
    const width = vessel.streaming ? 1.5 + 5 * vessel.flow : vessel.open && vessel.flow > 2e-6 ? 3.5 : 0;
    set(stream, { class: `stream ${vessel.streaming ? "main" : "drips"}`, "stroke-width": width });
    set(leak, { visibility: vessel.leaking ? "visible" : "hidden" });
    set(tap, { visibility: vessel.filling ? "visible" : "hidden" });
    body.style.translate = isWeighed && !scale.loaded ? "0 -24px" : "";
    if (drawnProbes === String(vessel.probes)) return;
    drawnProbes = String(vessel.probes);
    probes.replaceChildren(...vessel.probes.flatMap(([name, share], n) => {
      const [at, y] = [x - 4 + 4 * n, bottom - 0.7 * height * share];
      return [svg("path", { class: "probe", d: `M${at},${top - 8} V${y}` }),
        svg("circle", { class: "probe", cx: at, cy: y, r: 3.5 }),
        svg("text", { class: "start", x: at + 7, y: y + 4 }, name)];
    }));
  };
}

function buildGas(behind, { x, top }) {
  const line = `M412,${FLOOR - 128} V${top + 22} H${x + NECK}`;
  const feed = svg("path", { class: "stream drips", "stroke-width": 4, d: line });
  const hiss = svg("text", { class: "small start", x: x + 14, y: top + 4 }, "venting");
  behind.append(svg("path", { class: "hose", d: line }), feed, hiss,
    svg("rect", { class: "dark", x: 394, y: FLOOR - 120, width: 36, height: 118, rx: 15 }),
    svg("circle", { class: "probe", cx: 412, cy: FLOOR - 128, r: 8 }),
    svg("text", { class: "readout", x: 412, y: FLOOR - 60 }, "N₂"));
  return ({ rig: { gas } }) => {
    set(feed, { visibility: gas.feeding ? "visible" : "hidden" });
    set(hiss, { visibility: gas.venting ? "visible" : "hidden" });
  };
}

function buildScale(front, { x, floor, radius }) {
  const half = Math.max(radius + 10, 60);
  const shows = svg("text", { class: "readout", x, y: floor - 5 });
  const weights = svg("g");
  front.append(svg("rect", { class: "dark", x: x - half, y: floor - 16, width: 2 * half, height: 15, rx: 3 }), shows, weights);
  return ({ rig: { scale } }) => {
    write(shows, scale.shows);
    if (weights.textContent === scale.weights.join("")) return;
    weights.replaceChildren(...scale.weights.flatMap((name, n) => {
      const left = x - 13 * scale.weights.length + 26 * n;
      return [svg("rect", { class: "plate", x: left, y: floor - 33, width: 24, height: 17, rx: 3 }),
        svg("text", { class: "small", x: left + 12, y: floor - 21 }, name)];
    }));
  };
}
