/* Buttons, keys and the address. This file comes last, and starts the player. */

/** @type {LiveView | null} It is set up when it is first opened. */
let liveView = null;

/** @type {(starts: number[]) => void} */
const goOn = (starts) => go(starts.find((first) => first > playback.slide) ?? lastSlide);
/** @type {(starts: number[]) => void} */
const goBack = (starts) => go(starts.findLast((first) => first < playback.slide) ?? 0);

/** @type {Record<string, () => unknown>} */
const buttons = {
  first: () => go(0),
  back: () => go(playback.slide - 1),
  play: playOrPause,
  next: () => go(playback.slide + 1),
  last: () => go(lastSlide),
  skip: () => playback.slide < story.afterLesson && go(story.afterLesson),
  list: () => toggleStepList(),
  "enter-live": () => (location.hash = addressOf("explore")),
  "leave-live": () => (location.hash = addressOf(String(playback.slide + 1))),
  "zoom-in": () => stage.zoomBy(1.5),
  "zoom-out": () => stage.zoomBy(1 / 1.5),
  fit: () => stage.framing && stage.lookAt(stage.sheet.box),
  "full-screen": () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.()),
  help: () => byId("keys").showModal(),
};

/** @type {Record<string, (() => unknown) | undefined>} */
const stepKeys = {
  ArrowLeft: buttons.back,
  ArrowRight: buttons.next,
  PageUp: buttons.back,
  PageDown: buttons.next,
  ArrowUp: () => goBack(visitStarts),
  ArrowDown: () => goOn(visitStarts),
  ",": () => goBack(chapterStarts),
  ".": () => goOn(chapterStarts),
  Home: buttons.first,
  End: buttons.last,
  " ": playOrPause,
  "+": buttons["zoom-in"],
  "=": buttons["zoom-in"],
  "-": buttons["zoom-out"],
  0: buttons.fit,
  s: buttons.skip,
  l: buttons.list,
  e: buttons["enter-live"],
  m: () => pointing.pointAtNext(),
  f: buttons["full-screen"],
  "?": buttons.help,
  Escape() {
    pointing.showTip(null);
    toggleStepList(false);
  },
};

/** @type {typeof stepKeys} */
const liveKeys = { e: buttons["leave-live"], f: buttons["full-screen"] };

/**
 * Whether the element that has the focus needs this key itself.
 * @param {Element} element
 * @param {string} key
 */
function keeps(element, key) {
  if (element.matches("input[type=text], textarea, #live select") || element.closest("dialog[open]")) return true;
  if (key === " ") return element.matches("button, select");
  if (key !== "ArrowUp" && key !== "ArrowDown") return false;
  return element.matches("select") || (element.matches("#card, #twin, #notes") && element.scrollHeight > element.clientHeight);
}

function goToAddress() {
  const isLive = /^#explore(&|$)/.test(location.hash);
  const wasOnSwitch = document.activeElement?.matches(".inviting");
  for (const id of ["live", "leave-live", ...(story.live ? ["live-tools"] : [])]) byId(id).hidden = !isLive;
  for (const id of ["steps", "enter-live", "chapters", "controls"]) byId(id).hidden = isLive;
  if (wasOnSwitch) byId(isLive ? "leave-live" : "enter-live").focus();
  // The link on the last card names only the place, and keeps what was changed.
  if (addressedState()) liveView?.followAddress();
  byId("other-data").hidden = isLive || !story.live || holdsSameNumbers(liveView?.state ?? liveAddress.read(), startingState(""));
  if (!isLive) return go((parseInt(location.hash.slice(1), 10) || 1) - 1);
  setPlaying(false);
  dropDividers();
  if (story.live) (liveView ??= new LiveView(placeInPlayer)).writeAddress();
}

document.addEventListener("keydown", (event) => {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (event.ctrlKey || event.metaKey || event.altKey || (event.target instanceof Element && keeps(event.target, key))) return;
  const [action, arrow] = [(byId("live").hidden ? stepKeys : liveKeys)[key], ARROWS[key]];
  if (!action) return;
  if (event.shiftKey && arrow && stage.framing) stage.panBy(-4 * rem() * arrow[0], -4 * rem() * arrow[1]);
  else action();
  event.preventDefault();
});
// After a click with the mouse, the space bar plays instead of pressing that button again.
document.addEventListener("click", ({ detail, target }) => detail && target instanceof Element && target.closest("button")?.blur());
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
byId("slider").addEventListener("input", () => go(byId("slider").valueAsNumber - 1));
byId("chapter").addEventListener("change", () => go(chapterStarts[byId("chapter").selectedIndex]));
byId("speed").addEventListener("change", () => setPlaying(Boolean(playback.timer)));
byId("full-screen").hidden = !document.fullscreenEnabled;
byId("list").setAttribute("aria-expanded", "false");
window.addEventListener("hashchange", goToAddress);
window.addEventListener("resize", () => showTwin(playback.slide));
goToAddress();

whenFontsArrive(() => {
  redrawSlide();
  liveView?.update(true);
});
