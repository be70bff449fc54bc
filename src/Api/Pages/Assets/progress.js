// @ts-check
// Keeps the progress bars current, and loads the page again when there is more to show.

const panel = /** @type {HTMLElement} */ (document.getElementById("progress"));
const runs = /** @type {HTMLElement} */ (document.getElementById("runs"));
const note = /** @type {HTMLElement} */ (document.getElementById("progress-note"));
const usualNote = note.textContent;

/** @returns {Promise<boolean>} Whether this page is still the one to show. */
async function refresh() {
    const reply = await fetch(panel.dataset.source ?? "");
    if (reply.status === 401 || reply.status === 404)
        return false;
    if (!reply.ok)
        throw new Error(reply.statusText);
    const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
    if (fresh.getElementById("progress")?.dataset.phase !== panel.dataset.phase)
        return false;
    runs.replaceChildren(...fresh.getElementById("runs")?.children ?? []);
    return true;
}

/** @param {string | null} text */
function say(text) {
    if (note.textContent !== text)
        note.textContent = text;
}

for (let current = true, pause = 250; current; pause = Math.min(pause * 1.1, 2000)) {
    await new Promise(resume => setTimeout(resume, pause));
    try {
        current = await refresh();
        say(usualNote);
    } catch {
        say("The service does not answer. Trying again.");
    }
}
location.reload();
