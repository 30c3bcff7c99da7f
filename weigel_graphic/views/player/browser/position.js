/* exported lastSlide, chapterStarts, visitStarts, showPosition, toggleStepList */
/* Where in the story we are: the chapter, its sheets, the slider, and the list of steps. */

const lastSlide = story.slides.length - 1;
const chapterStarts = story.chapters.map((chapter) => chapter.visits[0].first);
const visitStarts = story.chapters.flatMap((chapter) => chapter.visits.map((visit) => visit.first));

/** @type {(parent: Element, text: string, slide: number) => HTMLButtonElement} */
const buttonTo = (parent, text, slide) => Object.assign(htmlElement(parent, "button", text), { type: "button", onclick: () => go(slide) });

/** @type {(holder: Element, place: number) => void} */
const markCurrent = (holder, place) => {
  const buttons = holder.querySelectorAll("button");
  buttons.forEach((button, at) => button.setAttribute("aria-current", String(at === place)));
  reveal(holder, buttons[place]);
};

/** @param {number} slide */
function showPosition(slide) {
  const [number, holder] = [chapterStarts.findLastIndex((first) => first <= slide), byId("visits")];
  const { visits } = story.chapters[number];
  if (holder.dataset.chapter !== String(number)) {
    holder.replaceChildren();
    for (const visit of visits) buttonTo(holder, visit.label, visit.first).title = visit.title;
  }
  holder.dataset.chapter = String(number);
  holder.hidden = visits.length < 2;
  byId("chapter").selectedIndex = number;
  byId("skip").hidden = slide >= story.afterLesson;
  markCurrent(holder, visits.findLastIndex((visit) => visit.first <= slide));
  markCurrent(byId("step-list"), slide);

  const position = filled(story.words.position, { step: slide + 1, count: lastSlide + 1 });
  byId("position").textContent = position;
  byId("slider").valueAsNumber = slide + 1;
  byId("slider").setAttribute("aria-valuetext", position);
  // Not `disabled`, which would drop the keyboard's focus.
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", String(slide === 0));
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", String(slide === lastSlide));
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
  for (let slide = chapterStarts[number]; slide < (chapterStarts[number + 1] ?? lastSlide + 1); slide++) {
    const { content } = /** @type {HTMLTemplateElement} */ (byId(`slide-${slide}`));
    const text = (content.querySelector("h2") ?? content.querySelector(".sentence"))?.textContent ?? "";
    // What is done stands before the colon, and why after it.
    buttonTo(htmlElement(list, "li"), text.split(/[:;] /)[0], slide).dataset.number = String(slide + 1);
  }
};
