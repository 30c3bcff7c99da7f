/* exported stage, pointing, playback, go, playOrPause, setPlaying, redrawSlide */
/* Showing one slide after another. */

const stage = new Viewport(byId("sheet"), [byId("heading"), byId("zoom")]);
const inset = new Viewport(byId("source"), []);
const pointing = new Pointing(stage, byId("tip"));
const playback = { slide: 0, timer: 0 };

const placeInPlayer = () => (byId("live").hidden ? String(playback.slide + 1) : "explore");
/** @param {string} place in the player. What was changed in the live view goes along. */
const addressOf = (place) => [place, liveView?.addressed ?? addressedState()].filter(Boolean).join("&");

// Notes that are too long are scrolled, and never show half a line.
new ResizeObserver(([{ contentRect }]) => {
  const line = parseFloat(getComputedStyle(byId("notes")).lineHeight);
  byId("notes").style.maxHeight = `${Math.floor((contentRect.height + 0.5) / line) * line}px`;
}).observe(byId("notes-room"));

stage.onChange = () => {
  pointing.showTip(null);
  showWholeSheet();
};

/** @param {number} number */
function show(number) {
  const before = { slide: playback.slide, sheet: stage.framing?.sheet, lens: stage.easel.lens };
  playback.slide = clamp(number, 0, lastSlide);
  redrawSlide();
  showPosition(playback.slide);
  setAddress(() => addressOf(placeInPlayer()));

  const { framing, source, tool } = story.slides[playback.slide];
  if (!framing || playback.slide !== before.slide + 1) return;
  const pause = source && tool?.name === "dividers" ? carryDividers(inset.easel, source.middle, stage.easel, tool.middle) : 0;
  stage.animate(before.sheet === framing.sheet ? before.lens : null, 0.6 * pause);
}

function redrawSlide() {
  const [{ framing, source, tool }, parts] = [story.slides[playback.slide], copyOf(`slide-${playback.slide}`)];
  dropDividers();
  byId("caption").replaceChildren(...parts.querySelectorAll(".sentence, .figures"));
  byId("card").replaceChildren(...parts.querySelectorAll("article"));
  byId("card").scrollTop = 0;
  byId("steps").classList.toggle("card", !framing);
  byId("card").hidden = Boolean(framing);
  byId("stage").hidden = byId("side").hidden = !framing;
  if (!framing) {
    stage.framing = inset.framing = null;
    return;
  }
  const [sheet, caption] = [story.sheets[framing.sheet], byId("inset-caption")];
  byId("sheet-title").textContent = sheet.title;
  byId("sheet-subtitle").textContent = sheet.subtitle;
  byId("notes").textContent = sheet.notes.join("\n");
  byId("working").replaceChildren(...parts.querySelectorAll(".working"));
  byId("inset").classList.toggle("transfer", Boolean(source));
  caption.textContent = source ? `${caption.dataset.source} · ${source.caption}` : (caption.dataset.whole ?? "");
  showTwin(playback.slide);
  stage.easel.svg.dataset.tool = tool?.name ?? "";
  stage.show(framing, playback.slide, parts.querySelectorAll(".laid"));
  if (!source) return;
  inset.extras = [];
  inset.show(source, playback.slide, parts.querySelectorAll(".opened"));
}

/** In the small view, unless the dividers need it. A frame shows what the large view holds. */
function showWholeSheet() {
  const { easel, framing, sheet } = stage;
  if (!framing || story.slides[playback.slide].source) return;
  const [[left, top], [right, bottom]] = [easel.toSheet([0, 0]), easel.toSheet([easel.width, easel.height])];
  inset.extras = [{ path: [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], pen: ["#c9982f", 0.6, []] }];
  inset.show({ ...framing, box: sheet.box, uses: [], figures: [] }, playback.slide + 0.5, []);
}

/** @param {number} number of a slide */
function go(number) {
  setPlaying(false);
  show(number);
}

/** @param {boolean} playing */
function setPlaying(playing) {
  clearTimeout(playback.timer);
  const advance = () => {
    show(playback.slide + 1);
    setPlaying(playback.slide < lastSlide);
  };
  playback.timer = playing ? setTimeout(advance, (1000 * story.slides[playback.slide].seconds) / Number(byId("speed").value)) : 0;
  const button = byId("play");
  button.dataset.playing = String(playing);
  button.title = playing ? story.words.pause : story.words.play;
  button.setAttribute("aria-label", button.title);
}

function playOrPause() {
  if (playback.timer) return setPlaying(false);
  show(playback.slide === lastSlide ? 0 : playback.slide + 1);
  setPlaying(playback.slide < lastSlide);
}
