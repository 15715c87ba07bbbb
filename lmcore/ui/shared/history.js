// Streamlit adds a step to the browser's history at every change of the address, and has no setting against it.
// This keeps one step for each action of the visitor, and one for a whole run of slider moves.
if (!window.lmcoreMergesHistory) {
  window.lmcoreMergesHistory = true;
  const push = history.pushState.bind(history);
  let action = null;
  let lastAction = null;
  let hasStep = false;

  for (const type of ["pointerdown", "click", "keydown", "change", "drop"]) {
    const note = (event) => {
      action = event.target.closest?.("[data-testid=stSlider], [data-testid=stNumberInput]") ? "move" : "choice";
      hasStep = false;
    };
    addEventListener(type, note, true);
  }
  addEventListener("popstate", () => (action = lastAction = hasStep = null));

  history.pushState = (state, title, url) => {
    // A new page's parameters may arrive before its path, and then they have made the step already.
    const isNewPage = new URL(url, location.href).pathname !== location.pathname && !hasStep;
    const isNewStep = isNewPage || action === "choice" || (action === "move" && lastAction !== "move");
    if (isNewStep) push(state, title, url);
    else history.replaceState(state, title, url);
    hasStep ||= isNewStep;
    lastAction = action ?? lastAction;
    action = null;
  };
}
