/* exported stage, pointing, playback, go, playOrPause, setPlaying, redrawBeat */
/* Showing one beat after another. */

const stage = new Viewport(byId("sheet"), [byId("heading"), byId("zoom")]);
const inset = new Viewport(byId("source"), []);
const pointing = new Pointing(stage, byId("tip"));
const playback = { beat: 0, timer: 0, addressTimer: 0 };

stage.onChange = () => {
  pointing.showTip(null);
  showWholeSheet();
};

/** @param {number} number */
function show(number) {
  const before = { beat: playback.beat, sheet: stage.shot?.sheet, lens: stage.easel.lens };
  playback.beat = clamp(number, 0, lastBeat);
  redrawBeat();
  showPosition(playback.beat);
  // In the address, for reloading and for links. Browsers limit how often it may change.
  clearTimeout(playback.addressTimer);
  playback.addressTimer = setTimeout(() => byId("live").hidden && history.replaceState(null, "", `#${playback.beat + 1}`), 300);

  const { shot, source, tool } = story.beats[playback.beat];
  if (!shot || playback.beat !== before.beat + 1) return;
  const pause = source && tool?.name === "dividers" ? carryDividers(inset.easel, source.middle, stage.easel, tool.middle) : 0;
  stage.animate(before.sheet === shot.sheet ? before.lens : null, 0.6 * pause);
}

function redrawBeat() {
  const [{ shot, source, tool }, parts] = [story.beats[playback.beat], copyOf(`beat-${playback.beat}`)];
  dropDividers();
  byId("caption").replaceChildren(...parts.querySelectorAll(".sentence, .figures"));
  byId("card").replaceChildren(...parts.querySelectorAll("article"));
  byId("card").scrollTop = 0;
  byId("steps").classList.toggle("card", !shot);
  byId("card").hidden = Boolean(shot);
  byId("stage").hidden = byId("side").hidden = !shot;
  if (!shot) {
    stage.shot = inset.shot = null;
    return;
  }
  const [sheet, caption] = [story.sheets[shot.sheet], byId("inset-caption")];
  byId("sheet-title").textContent = sheet.title;
  byId("sheet-subtitle").textContent = sheet.subtitle;
  byId("notes").textContent = sheet.notes.join("\n");
  byId("working").replaceChildren(...parts.querySelectorAll(".working"));
  byId("inset").classList.toggle("transfer", Boolean(source));
  caption.textContent = source ? `${caption.dataset.source} · ${source.caption}` : (caption.dataset.whole ?? "");
  showTwin(playback.beat);
  stage.easel.svg.dataset.tool = tool?.name ?? "";
  stage.show(shot, playback.beat, parts.querySelectorAll(".laid"));
  if (!source) return;
  inset.extras = [];
  inset.show(source, playback.beat, parts.querySelectorAll(".opened"));
}

/** In the small view, unless the dividers need it. A frame shows what the large view holds. */
function showWholeSheet() {
  const { easel, shot, sheet } = stage;
  if (!shot || story.beats[playback.beat].source) return;
  const [[left, top], [right, bottom]] = [easel.toSheet([0, 0]), easel.toSheet([easel.width, easel.height])];
  inset.extras = [{ path: [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], pen: ["#c9982f", 0.6, []] }];
  inset.show({ ...shot, box: sheet.box, uses: [], figures: [] }, playback.beat + 0.5, []);
}

/** @param {number} number of a beat */
function go(number) {
  setPlaying(false);
  show(number);
}

/** @param {boolean} playing */
function setPlaying(playing) {
  clearTimeout(playback.timer);
  const advance = () => {
    show(playback.beat + 1);
    setPlaying(playback.beat < lastBeat);
  };
  playback.timer = playing ? setTimeout(advance, (1000 * story.beats[playback.beat].seconds) / Number(byId("speed").value)) : 0;
  const button = byId("play");
  button.dataset.playing = String(playing);
  button.title = playing ? story.words.pause : story.words.play;
  button.setAttribute("aria-label", button.title);
}

function playOrPause() {
  if (playback.timer) return setPlaying(false);
  show(playback.beat === lastBeat ? 0 : playback.beat + 1);
  setPlaying(playback.beat < lastBeat);
}
