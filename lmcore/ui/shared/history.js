// Streamlit adds a step to the browser's history at every change of the address, and has no setting against it.
// This keeps one step for each action of the visitor, and one for a whole run of slider moves.
if (!window.lmcoreMergesHistory) {
  window.lmcoreMergesHistory = true;
  const push = history.pushState.bind(history);
  let action = null;
  let lastAction = null;

  for (const type of ["pointerdown", "click", "keydown", "change", "drop"]) {
    const note = (event) => {
      action = event.target.closest?.("[data-testid=stSlider], [data-testid=stNumberInput]") ? "move" : "choice";
    };
    addEventListener(type, note, true);
  }
  addEventListener("popstate", () => (action = lastAction = null));

  history.pushState = (state, title, url) => {
    const isNewPage = new URL(url, location.href).pathname !== location.pathname;
    const isNewStep = isNewPage || action === "choice" || (action === "move" && lastAction !== "move");
    if (isNewStep) push(state, title, url);
    else history.replaceState(state, title, url);
    lastAction = action ?? lastAction;
    action = null;
  };
}
