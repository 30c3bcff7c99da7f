/* This file comes last, and starts the live view on a page of its own. */

byId("live").hidden = false;
const workbench = new LiveView(() => "");
window.addEventListener("hashchange", () => workbench.followAddress());
whenFontsArrive(() => workbench.update(true));
