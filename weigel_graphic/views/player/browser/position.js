/* exported lastBeat, chapterStarts, visitStarts, showPosition, toggleStepList */
/* Where in the story we are: the chapter, its sheets, the slider, and the list of steps. */

const lastBeat = story.beats.length - 1;
const chapterStarts = story.chapters.map((chapter) => chapter.visits[0].first);
const visitStarts = story.chapters.flatMap((chapter) => chapter.visits.map((visit) => visit.first));

/** @type {(parent: Element, text: string, beat: number) => HTMLButtonElement} */
const buttonTo = (parent, text, beat) => Object.assign(htmlElement(parent, "button", text), { type: "button", onclick: () => go(beat) });

/** @type {(holder: Element, place: number) => void} */
const markCurrent = (holder, place) => {
  const buttons = holder.querySelectorAll("button");
  buttons.forEach((button, at) => button.setAttribute("aria-current", String(at === place)));
  reveal(holder, buttons[place]);
};

/** @param {number} beat */
function showPosition(beat) {
  const [number, holder] = [chapterStarts.findLastIndex((first) => first <= beat), byId("visits")];
  const { visits } = story.chapters[number];
  if (holder.dataset.chapter !== String(number)) {
    holder.replaceChildren();
    for (const visit of visits) buttonTo(holder, visit.label, visit.first).title = visit.title;
  }
  holder.dataset.chapter = String(number);
  holder.hidden = visits.length < 2;
  byId("chapter").selectedIndex = number;
  byId("skip").hidden = beat >= story.afterLesson;
  markCurrent(holder, visits.findLastIndex((visit) => visit.first <= beat));
  markCurrent(byId("step-list"), beat);

  const position = filled(story.words.position, { step: beat + 1, count: lastBeat + 1 });
  byId("position").textContent = position;
  byId("slider").valueAsNumber = beat + 1;
  byId("slider").setAttribute("aria-valuetext", position);
  // Not `disabled`, which would drop the keyboard's focus.
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", String(beat === 0));
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", String(beat === lastBeat));
}

function toggleStepList(open = byId("step-list").hidden) {
  const holder = byId("step-list");
  if (open && !holder.children.length) story.chapters.forEach(listChapter);
  holder.hidden = !open;
  byId("list").setAttribute("aria-expanded", String(open));
  markCurrent(holder, byId("slider").valueAsNumber - 1);
}

/** @type {(chapter: ChapterRecord, number: number) => void} */
const listChapter = (chapter, number) => {
  htmlElement(byId("step-list"), "h2", chapter.name);
  const list = htmlElement(byId("step-list"), "ol");
  for (let beat = chapterStarts[number]; beat < (chapterStarts[number + 1] ?? lastBeat + 1); beat++) {
    const { content } = /** @type {HTMLTemplateElement} */ (byId(`beat-${beat}`));
    const text = (content.querySelector("h2") ?? content.querySelector(".sentence"))?.textContent ?? "";
    // What is done stands before the colon, and why after it.
    buttonTo(htmlElement(list, "li"), text.split(/[:;] /)[0], beat).dataset.number = String(beat + 1);
  }
};
