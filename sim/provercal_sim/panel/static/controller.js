// Draws the controller: the display's pixels, the keypad and the buzzer.
import { byId, html, set, write } from "./dom.js";

const KEYS = ["1", "2", "3", "BACK", "4", "5", "6", "MENU", "7", "8", "9", "DEL", ".", "0", "±", "OK"];
const TYPED = { o: "OK", enter: "OK", b: "BACK", m: "MENU", backspace: "DEL", "-": "±", ",": "." };
const [GLASS, INK] = [[222, 228, 216, 255], [20, 22, 24, 255]];

export function buildController(press) {
  buildKeypad(press);
  const [paint, buzz] = [buildDisplay(), buildBuzzer()];
  return (state) => {
    paint(state.powered ? state.pixels : "");
    buzz(state);
    write(byId("name"), `PROVERCAL  ${state.controller}`);
    write(byId("words"), state.powered ? spoken(state.screen) : "The power is off.");
  };
}

function buildKeypad(press) {
  const buttons = new Map(KEYS.map((key) => [key, html("button", { "data-key": key }, key)]));
  buttons.forEach((button, key) => button.addEventListener("click", () => press(key)));
  byId("keypad").replaceChildren(...buttons.values());
  document.addEventListener("keydown", (event) => {
    const key = TYPED[event.key.toLowerCase()] ?? event.key;
    const isTaken = event.target.matches(event.key === "Enter" ? "button, a, select" : "select");
    if (!buttons.has(key) || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (event.repeat) return;
    press(key);
    buttons.get(key).classList.add("down");
    setTimeout(() => buttons.get(key).classList.remove("down"), 120);
  });
}

function buildDisplay() {
  const context = byId("display").getContext("2d");
  const image = context.createImageData(400, 240);
  let painted = null;
  return (pixels) => {
    if (pixels === painted) return;
    painted = pixels;
    const bytes = atob(pixels);
    for (let n = 0; n < 400 * 240; n++) {
      const isLight = !bytes || bytes.charCodeAt(n >> 3) & (0x80 >> (n & 7));
      image.data.set(isLight ? GLASS : INK, 4 * n);
    }
    context.putImageData(image, 0, 0);
  };
}

// A browser plays no sound until the user allows it, so a lamp also shows each beep.
function buildBuzzer() {
  let [audio, tone, heard, wasBuzzing] = [null, null, null, false];
  byId("sound").addEventListener("click", () => {
    audio?.close();
    audio = audio ? null : new AudioContext();
    set(byId("sound"), { "aria-pressed": Boolean(audio) });
    if (!audio) return;
    const oscillator = new OscillatorNode(audio, { frequency: 2400 });
    tone = new GainNode(audio, { gain: 0 });
    oscillator.connect(tone).connect(audio.destination);
    oscillator.start();
  });
  return ({ beeps: [count, seconds], buzzing }) => {
    const missed = heard !== null && count > heard && !wasBuzzing;
    [heard, wasBuzzing] = [count, buzzing];
    byId("lamp").classList.toggle("on", buzzing || missed);
    if (!audio || !(buzzing || missed)) return;
    tone.gain.cancelScheduledValues(0).setValueAtTime(0.08, audio.currentTime);
    tone.gain.setValueAtTime(0, audio.currentTime + (buzzing ? 0.12 : seconds));
  };
}

function spoken(screen) {
  const options = screen.options.map((option, n) => `${n + 1} ${option}`);
  const pairs = [...screen.rows, ...screen.keys].map((pair) => pair.join(" "));
  const figure = `${screen.big} ${screen.unit}`.trim();
  return [screen.where, screen.title, figure, screen.text, screen.alert, ...options, ...pairs].join("\n");
}
