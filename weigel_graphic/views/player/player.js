/** @type {Story} */
const story = JSON.parse(byId("story").textContent);
const stage = new Stage(byId("sheet"), story);
const source = new Stage(byId("source"), story);
const pointing = new Pointing(stage, byId("tip"));
const lastBeat = story.beats.length - 1;
const chapterStarts = story.chapters.map((chapter) => chapter.visits[0].first);
const visitStarts = story.chapters.flatMap((chapter) => chapter.visits.map((visit) => visit.first));
const shown = { beat: 0, chapter: null, twin: null };
let timer = null;
let addressTimer = null;

function show(number) {
  shown.beat = clamp(number, 0, lastBeat);
  const beat = story.beats[shown.beat];
  const parts = copyOf(`beat-${shown.beat}`);
  const card = parts.querySelector("article");
  byId("caption").replaceChildren(...parts.querySelectorAll(".sentence, .figures"));
  document.querySelector("main").classList.toggle("card", Boolean(card));
  byId("card").hidden = !card;
  byId("stage").hidden = document.querySelector("aside").hidden = Boolean(card);
  if (card) {
    byId("card").replaceChildren(card);
    byId("card").scrollTop = 0;
    stage.scene = null;
  } else {
    showSheet(beat, parts);
    showTransfer(beat, parts);
    showTwin(beat);
  }
  showPosition();
}

/** @param {Beat} beat */
function showSheet(beat, parts) {
  stage.show(beat.scene, shown.beat, beat.uses, parts.querySelectorAll(".highlights, .tool"));
  stage.bringIntoView(...beat.focus);
  stage.svg.dataset.tool = beat.tool;
  byId("sheet-title").textContent = stage.scene.title;
  byId("sheet-subtitle").textContent = stage.scene.subtitle;
  byId("notes").textContent = stage.scene.notes.join("\n");
}

/** @param {Beat} beat */
function showTransfer(beat, parts) {
  const figure = byId("transfer");
  figure.hidden = beat.source === null;
  if (figure.hidden) return;
  source.show(beat.source.scene, shown.beat, beat.source.uses, parts.querySelectorAll(".opened"));
  source.fit(beat.source.view);
  byId("source-caption").textContent = beat.source.caption;
}

/** @param {Beat} beat */
function showTwin(beat) {
  const holder = byId("twin");
  if (shown.twin !== beat.twin) holder.replaceChildren(...(beat.twin === null ? [] : [copyOf(`twin-${beat.twin}`)]));
  shown.twin = beat.twin;
  const cellsOf = (beats) => new Set(beats.flatMap((each) => (each.twin === beat.twin ? each.cells : [])));
  const reached = cellsOf(story.beats.slice(0, shown.beat + 1));
  for (const cell of holder.querySelectorAll("[data-cell]")) {
    const lit = beat.cells.includes(cell.dataset.cell);
    cell.classList.toggle("lit", lit);
    cell.classList.toggle("waiting", !reached.has(cell.dataset.cell));
    cell.setAttribute("aria-current", String(lit));
  }
  reveal(holder, holder.querySelector(".lit"));
}

/** Unlike scrollIntoView, this moves nothing but the holder. */
function reveal(holder, element) {
  if (!element) return;
  const [outer, inner] = [holder.getBoundingClientRect(), element.getBoundingClientRect()];
  const shift = (low, high) => (inner[low] < outer[low] || inner[high] > outer[high] ? inner[low] + inner[high] - outer[low] - outer[high] : 0) / 2;
  holder.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

function showPosition() {
  const number = chapterStarts.findLastIndex((first) => first <= shown.beat);
  const { visits } = story.chapters[number];
  const holder = byId("visits");
  if (shown.chapter !== number) holder.replaceChildren(...visits.map(visitButton));
  holder.hidden = visits.length < 2;
  shown.chapter = byId("chapter").selectedIndex = number;
  const current = holder.children[visits.findLastIndex((visit) => visit.first <= shown.beat)];
  for (const button of holder.children) button.setAttribute("aria-current", String(button === current));
  reveal(holder, current);

  const position = story.words.position.replace("{step}", String(shown.beat + 1));
  byId("position").textContent = position;
  byId("slider").valueAsNumber = shown.beat + 1;
  byId("slider").setAttribute("aria-valuetext", position);
  // Not `disabled`, which would drop the keyboard's focus.
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", String(shown.beat === 0));
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", String(shown.beat === lastBeat));
  rememberPlace();
}

function visitButton(visit) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: visit.label, title: visit.title });
  button.addEventListener("click", () => go(visit.first));
  return button;
}

/** In the address, for reloading and for links. Browsers limit how often it may change. */
function rememberPlace() {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${shown.beat + 1}`), 300);
}

function go(number) {
  setPlaying(false);
  show(number);
}

function setPlaying(playing) {
  clearTimeout(timer);
  const advance = () => {
    show(shown.beat + 1);
    setPlaying(shown.beat < lastBeat);
  };
  timer = playing ? setTimeout(advance, (1000 * story.beats[shown.beat].seconds) / Number(byId("speed").value)) : null;
  const button = byId("play");
  button.dataset.playing = playing;
  button.title = playing ? story.words.pause : story.words.play;
  button.setAttribute("aria-label", button.title);
}

function playOrPause() {
  if (timer !== null) return setPlaying(false);
  show(shown.beat === lastBeat ? 0 : shown.beat + 1);
  setPlaying(shown.beat < lastBeat);
}

const goOn = (starts) => go(starts.find((first) => first > shown.beat) ?? lastBeat);
const goBack = (starts) => go(starts.findLast((first) => first < shown.beat) ?? 0);
const buttons = {
  first: () => go(0),
  back: () => go(shown.beat - 1),
  play: playOrPause,
  next: () => go(shown.beat + 1),
  last: () => go(lastBeat),
  "zoom-in": () => stage.zoomBy(1.5),
  "zoom-out": () => stage.zoomBy(1 / 1.5),
  fit: () => stage.fit(),
  "full-screen": () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.()),
  help: () => byId("keys").showModal(),
  close: () => byId("keys").close(),
};
const keys = {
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
  m: () => pointing.pointAtNext(),
  f: buttons["full-screen"],
  "?": buttons.help,
  Escape: () => pointing.showTip(null),
};
const panning = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Whether the element that has the focus needs this key itself. */
function keeps(element, key) {
  if (key === " ") return element.matches("button, select");
  if (key !== "ArrowUp" && key !== "ArrowDown") return false;
  return element.matches("select") || (element.matches("#card, #twin") && element.scrollHeight > element.clientHeight);
}

document.addEventListener("keydown", (event) => {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (event.ctrlKey || event.metaKey || event.altKey || byId("keys").open || keeps(event.target, key)) return;
  if (event.shiftKey && panning[key]) stage.panBy(4 * rem() * panning[key][0], 4 * rem() * panning[key][1]);
  else if (keys[key]) keys[key]();
  else return;
  event.preventDefault();
});
// After a click with the mouse, the space bar plays instead of pressing that button again.
document.addEventListener("click", (event) => event.detail && /** @type {Element} */ (event.target).closest("button")?.blur());
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
byId("slider").addEventListener("input", () => go(byId("slider").valueAsNumber - 1));
byId("chapter").addEventListener("change", () => go(chapterStarts[byId("chapter").selectedIndex]));
byId("speed").addEventListener("change", () => {
  document.body.style.setProperty("--speed", byId("speed").value);
  setPlaying(timer !== null);
});
byId("full-screen").hidden = !document.fullscreenEnabled;

const goToAddress = () => go((parseInt(location.hash.slice(1), 10) || 1) - 1);
window.addEventListener("hashchange", goToAddress);
goToAddress();
