// The 3D view of a set. site.js loads it when it is first asked for. Lengths are in mm, with z up.

const SIDES = 16;
const HOLE = [50, 60, 72];
const EDGE = [52, 62, 74];
const VERTEX = `
  attribute vec3 position, normal;
  uniform mat3 turn;
  uniform vec3 shift, scale;
  varying float light;
  void main() {
    gl_Position = vec4(turn * (position + shift) * scale, 1.0);
    bool edge = length(normal) < 0.5;
    gl_Position.z -= edge ? 0.0015 : 0.0;
    light = edge ? 1.0 : 0.6 + 0.46 * max(0.0, dot(turn * normal, vec3(-0.25, 0.62, 0.74)));
  }`;
const FRAGMENT = `
  precision mediump float;
  uniform vec3 colour;
  varying float light;
  void main() { gl_FragColor = vec4(colour * light, 1.0); }`;

const HOME = { turn: 0.75, rise: 0.5, zoom: 1 };
// These outlive a live update, which replaces the panel.
const camera = { ...HOME };
const state = { travel: 0, apart: 0, running: false };
let canvas, gl, program, panel, still, scene, parts, reach, frame;

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const mix = (a, b, share) => a.map((part, index) => part + (b[index] - part) * share);
// Between evenly spaced samples.
const sampled = (samples, share) => {
  const at = share * (samples.length - 1);
  return samples[Math.floor(at)] + (samples[Math.ceil(at)] - samples[Math.floor(at)]) * (at % 1);
};
const ring = (point) => Array.from({ length: SIDES }, (_, step) => point((2 * Math.PI * step) / SIDES));
const around = (points) => points.map((point, index) => [point, points[(index + 1) % points.length]]);
const fan = (points, normal) => around(points).flatMap(([a, b]) => [points[0], a, b].map((p) => [...p, ...normal]));
const band = (a, b) => around(a.map((point, i) => [point, b[i]])).flatMap(([[p, q], [r, s]]) => [p, q, s, p, s, r]);

// Cuts off one corner after the other that holds no further point.
function triangles(outline) {
  const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const left = [...outline];
  const found = [];
  while (left.length > 2) {
    const corners = left.map((_, index) => [left.at(index - 1), left[index], left[(index + 1) % left.length]]);
    const holds = (corner, point) => !corner.includes(point) && around(corner).every(([a, b]) => turn(a, b, point) > -1e-9);
    const ear = corners.findIndex((corner) => turn(...corner) > 1e-9 && !left.some((point) => holds(corner, point)));
    if (ear < 0) break;
    found.push(...corners[ear]);
    left.splice(ear, 1);
  }
  return found;
}

function prismFaces([outline, start, end]) {
  const sides = around(outline).flatMap(([a, b]) => {
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const normal = [0, (b[1] - a[1]) / length, (a[0] - b[0]) / length];
    return fan([[start, ...a], [end, ...a], [end, ...b], [start, ...b]], normal);
  });
  return [...sides, ...triangles(outline).map((p) => [start, ...p, -1, 0, 0]), ...triangles(outline).map((p) => [end, ...p, 1, 0, 0])];
}

function prismEdges([outline, start, end]) {
  const ends = around(outline).flatMap(([a, b]) => [[start, a], [end, a], [start, a], [start, b], [end, a], [end, b]]);
  return ends.map(([x, point]) => [x, ...point, 0, 0, 0]);
}

// A hole is a dark disc on either face.
function holeFaces([x, y, bottom, top, diameter]) {
  const lift = reach / 1500;
  const disc = (z) => ring((angle) => [x + (diameter / 2) * Math.cos(angle), y + (diameter / 2) * Math.sin(angle), z]);
  return [...fan(disc(top + lift), [0, 0, 1]), ...fan(disc(bottom - lift), [0, 0, -1])];
}

function sideHoleFaces([x, z, left, right, diameter]) {
  const lift = reach / 1500;
  const disc = (y) => ring((angle) => [x + (diameter / 2) * Math.cos(angle), y, z + (diameter / 2) * Math.sin(angle)]);
  return [...fan(disc(right + lift), [0, 1, 0]), ...fan(disc(left - lift), [0, -1, 0])];
}

// About its own centre, so that all elements of a kind share one mesh.
function elementFaces([, , , diameter, length, , [ay, az]]) {
  const rim = (along, radius, tilt) =>
    ring((angle) => {
      const out = [Math.cos(angle), -az * Math.sin(angle), ay * Math.sin(angle)];
      const axis = [0, ay, az];
      return [...out.map((v, i) => v * radius + axis[i] * along), ...out.map((v, i) => v * Math.cos(tilt) + axis[i] * Math.sin(tilt))];
    });
  const radius = diameter / 2;
  if (!length) {
    const rims = Array.from({ length: 9 }, (_, step) => (Math.PI * (step - 4)) / 8).map((t) => rim(radius * Math.sin(t), radius * Math.cos(t), t));
    return rims.slice(1).flatMap((next, index) => band(rims[index], next));
  }
  const cap = (way) => fan(rim((way * length) / 2, radius, 0).map((p) => p.slice(0, 3)), [0, way * ay, way * az]);
  return [...band(rim(-length / 2, radius, 0), rim(length / 2, radius, 0)), ...cap(1), ...cap(-1)];
}

function build() {
  const data = [];
  const mesh = (vertices, mode = gl.TRIANGLES) => {
    const first = data.length / 6;
    for (const vertex of vertices) data.push(...vertex);
    return { mode, first, count: vertices.length };
  };
  const solids = [...scene.solids, ...((state.stage && scene.stage) || [])];
  const corners = solids.flatMap(({ prisms, apart }) =>
    prisms.flatMap(([outline, ...xs]) => outline.flatMap(([y, z]) => xs.slice(0, 2).map((x) => [x, y, z + apart[1] * scene.height]))),
  );
  const high = (z) => (state.stage && scene.stage ? 1.5 * z : scene.height);
  reach = Math.max(...corners.map(([x, y, z]) => Math.hypot(Math.abs(x) + scene.stroke / 5, Math.abs(y) + 2 * scene.height, high(z))));
  parts = solids.flatMap((solid) => {
    if (solid.elements.length) {
      const kinds = new Map(solid.elements.map((element) => [element[5], element]));
      const meshes = new Map([...kinds].map(([flank, element]) => [flank, mesh(elementFaces(element))]));
      return solid.elements.map((element) => ({ solid, element, ...meshes.get(element[5]) }));
    }
    return [
      ...solid.prisms.map((prism) => ({ solid, colour: prism[3], ...mesh(prismFaces(prism)) })),
      { solid, colour: HOLE, ...mesh([...solid.bores.flatMap(holeFaces), ...solid.side_bores.flatMap(sideHoleFaces)]) },
      { solid, colour: EDGE, ...mesh(solid.prisms.flatMap(prismEdges), gl.LINES) },
    ];
  });
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(data), gl.STATIC_DRAW);
}

// From blue without load through yellow to red at the highest load of the cycle.
function elementColour({ side }, [x, , , , , flank]) {
  if (!scene.loads) return [64, 136, 210];
  const { travels, rows, exponent, span, pitch, overruns } = scene.loads;
  const off = travels.map((travel) => Math.abs(travel - state.travel));
  const stop = rows[off.indexOf(Math.min(...off))];
  const place = overruns ? x - (state.travel * scene.stroke) / 2 : x;
  const carried = stop.slice(side < 0 ? 0 : 2, side < 0 ? 2 : 4).filter((_, row) => flank !== (row ? 1 : -1));
  const compression = Math.max(0, ...carried.map((row) => sampled(row, clamp(place / span + 0.5, 0, 1))));
  const share = Math.abs(place) > (span + pitch) / 2 ? 0 : Math.min(1, compression ** exponent);
  return share < 0.5 ? mix([90, 160, 230], [250, 215, 90], 2 * share) : mix([250, 215, 90], [225, 70, 30], 2 * share - 1);
}

function draw() {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((px) => Math.round(px * Math.max(2, devicePixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  gl.viewport(0, 0, width, height);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  const uniform = (name) => gl.getUniformLocation(program, name);
  const [ct, st, cr, sr] = [camera.turn, camera.rise].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  gl.uniformMatrix3fv(uniform("turn"), false, [ct, -st * sr, st * cr, st, ct * sr, -ct * cr, 0, cr, sr]);
  const px = (camera.zoom * Math.min(width, 1.55 * height)) / reach;
  gl.uniform3f(uniform("scale"), px / width, px / height, -1 / (3 * reach + scene.stroke));
  const [shift, colour, apart] = [uniform("shift"), uniform("colour"), 1.2 * state.apart * scene.height];
  for (const part of parts) {
    const { solid, element } = part;
    const [x, y, z] = element ?? [0, 0, 0];
    const outwards = solid.side * Math.abs(scene.solids[0].apart[0]) * apart;
    gl.uniform3f(shift, x + solid.travel * state.travel * scene.stroke, y + outwards + solid.apart[0] * apart, z + (solid.apart[1] * apart - scene.height) / 2);
    gl.uniform3fv(colour, (part.colour ?? elementColour(solid, element)).map((value) => value / 255));
    gl.drawArrays(part.mode, part.first, part.count);
  }
}

function redraw() {
  frame ??= requestAnimationFrame((ms) => {
    frame = null;
    if (!gl || !canvas.isConnected) return;
    if (state.running) {
      state.travel = panel.querySelector("[data-sets=travel]").value = Math.sin(ms / 900) / 2;
      redraw();
    }
    draw();
  });
}

function look(turn, rise, zoom = 1) {
  Object.assign(camera, { turn: camera.turn + turn, rise: clamp(camera.rise + rise, -1.55, 1.55), zoom: clamp(camera.zoom * zoom, 0.4, 30) });
  redraw();
}

const KEYS = { ArrowLeft: [0.12, 0], ArrowRight: [-0.12, 0], ArrowUp: [0, -0.12], ArrowDown: [0, 0.12], "+": [0, 0, 1.25], "-": [0, 0, 0.8] };

function start() {
  canvas = Object.assign(document.createElement("canvas"), { tabIndex: 0, role: "img" });
  gl = canvas.getContext("webgl", { antialias: false });
  if (!gl) throw new Error("no WebGL");
  program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  ["position", "normal"].forEach((name, index) => {
    gl.enableVertexAttribArray(gl.getAttribLocation(program, name));
    gl.vertexAttribPointer(gl.getAttribLocation(program, name), 3, gl.FLOAT, false, 24, 12 * index);
  });
  gl.enable(gl.DEPTH_TEST);
  gl.clearColor(1, 1, 1, 1);
  // The browser may take the context away. The still picture then returns, and the next start makes a new one.
  canvas.addEventListener("webglcontextlost", () => {
    if (canvas.isConnected) canvas.replaceWith(...still);
    gl = null;
    panel?.dispatchEvent(new Event("viewer-lost", { bubbles: true }));
  });

  let last = null;
  canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture((last = event).pointerId));
  canvas.addEventListener("lostpointercapture", () => (last = null));
  canvas.addEventListener("pointermove", (event) => {
    if (last?.pointerId !== event.pointerId) return;
    look((last.clientX - event.clientX) / 130, (event.clientY - last.clientY) / 130);
    last = event;
  });
  // Only once it has the focus, so that the page still scrolls past it.
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas) return;
    event.preventDefault();
    look(0, 0, event.deltaY < 0 ? 1.12 : 1 / 1.12);
  }, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    if (!KEYS[event.key]) return;
    event.preventDefault();
    look(...KEYS[event.key]);
  });
  new ResizeObserver(() => parts && redraw()).observe(canvas);
}

const ACTIONS = {
  closer: () => look(0, 0, 1.4),
  further: () => look(0, 0, 1 / 1.4),
  home: () => Object.assign(camera, HOME),
  run: (button) => button.setAttribute("aria-pressed", (state.running = !state.running)),
};

export async function show(into) {
  const answer = await fetch(into.dataset.scene);
  if (!answer.ok) throw new Error(answer.statusText);
  const fetched = await answer.json();
  if (!into.isConnected) return;
  if (!gl) start();
  if (!scene && fetched.solids.some((solid) => solid.elements.length)) state.apart = 0.8;
  [panel, scene] = [into, fetched];
  const tick = panel.querySelector("[data-shows=stage]");
  if (tick) {
    tick.checked = state.stage ??= tick.checked;
    tick.onchange = () => {
      state.stage = tick.checked;
      build();
      redraw();
    };
  }
  build();
  canvas.ariaLabel = panel.dataset.label;
  still = [...panel.querySelector(".stage").childNodes];
  panel.querySelector(".stage").replaceChildren(canvas);
  for (const slider of panel.querySelectorAll("[data-sets]")) {
    slider.value = state[slider.dataset.sets];
    slider.oninput = () => {
      state[slider.dataset.sets] = slider.valueAsNumber;
      redraw();
    };
  }
  for (const button of panel.querySelectorAll("[data-does]")) {
    if (button.dataset.does === "run") button.setAttribute("aria-pressed", state.running);
    button.onclick = () => {
      ACTIONS[button.dataset.does](button);
      redraw();
    };
  }
  redraw();
}
