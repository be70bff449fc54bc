// @ts-check
// The files stay in the browser, and are sent again with the spec for each preview and for the upload.

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */
/** @typedef {{ column?: string, file?: string, unit?: string, scale?: number, sensitivity?: number }} Channel */

/** @type {<T extends HTMLElement = HTMLElement>(selector: string, root?: ParentNode) => T[]} */
const all = (selector, root = document) => /** @type {never[]} */ ([...root.querySelectorAll(selector)]);
/** @type {(id: string) => HTMLInputElement} */
const byId = id => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @type {(selector: string, root?: ParentNode) => string | undefined} */
const valueOf = (selector, root) => /** @type {Control[]} */ (all(selector, root))[0]?.value || undefined;
/** @type {(text?: string) => number | undefined} */
const numberOf = text => text ? Number(text) : undefined;

const preview = byId("preview");
/** @type {File[]} */
let files = [];
/** @type {Record<string, Channel> | undefined} Unset while the importer's own reading stands. */
let channels;
let reading = new AbortController();

function readChannels() {
    channels = {};
    for (const row of all("#columns tbody tr")) {
        const role = valueOf(".role", row);
        const { column, file, scale } = row.dataset;
        if (role)
            channels[role] = { column, file: file || undefined, unit: valueOf(".unit", row), scale: numberOf(scale), sensitivity: numberOf(valueOf(".sensitivity", row)) };
    }
}

function readSpec() {
    /** @type {Record<string, unknown>} */
    const spec = { channels };
    for (const control of /** @type {Control[]} */ (all("#upload [name]:enabled:not([type=hidden])"))) {
        const text = control.value.trim();
        if (!text)
            continue;
        const value = control.type === "number" ? Number(text) / Number(control.dataset.divisor ?? 1) : "utc" in control.dataset ? `${text}Z` : text;
        const [field, member] = control.name.split(".");
        spec[field] = member ? Object.assign(spec[field] ?? {}, { [member]: value }) : value;
    }
    return spec;
}

/** @type {(query: Record<string, string>, spec: object, signal?: AbortSignal) => Promise<Response>} */
async function send(query, spec, signal) {
    const body = new FormData();
    files.forEach(file => body.append("file", file));
    body.append("spec", JSON.stringify(spec));
    const headers = { RequestVerificationToken: valueOf("#upload [name=__RequestVerificationToken]") ?? "" };
    const response = await fetch(`/upload?${new URLSearchParams(query)}`, { method: "POST", headers, body, signal }).catch(() => {
        throw new Error("The files could not be sent. Check the connection and their size, and choose again any that has changed on disk.");
    });
    if (response.ok)
        return response;
    const problem = await response.json().catch(() => ({ detail: `The server answered ${response.status}. Try again.` }));
    throw new Error(problem.code === "badRequest" ? "The page has been open for too long. Reload it." : problem.detail);
}

/** Leaves out what does not affect reading, so that a half-filled form cannot spoil the preview. */
function specForPreview() {
    const { channels, dateOrder, start, timeZone } = readSpec();
    return { channels, dateOrder, start, timeZone, protocol: valueOf("[name='protocol.kind']") && { kind: "heatedRoom" } };
}

async function reread() {
    reading.abort();
    const { signal } = reading = new AbortController();
    byId("status").textContent = files.length ? "Reading…" : "";
    preview.ariaBusy = "true";
    try {
        // The server encodes all of the file's text.
        const html = files.length ? await (await send({ handler: "Preview" }, specForPreview(), signal)).text() : "";
        const focused = document.activeElement?.id;
        preview.innerHTML = html;
        if (focused)
            document.getElementById(focused)?.focus({ preventScroll: true });
    } catch (error) {
        if (signal.aborted)
            return;
        preview.replaceChildren(Object.assign(document.createElement("p"), { className: "notice error", role: "alert", textContent: /** @type {Error} */ (error).message }));
    }
    preview.ariaBusy = "false";
    showWhatFollows();
}

function showWhatFollows() {
    const [read] = all("#read");
    byId("status").textContent = read ? "Check the columns below, then estimate." : "";
    byId("refusal").hidden = true;
    byId("settings").hidden = !read && !(files.length && valueOf("[name=timeZone]"));
    for (const question of all("[data-asked-by]"))
        question.hidden = !valueOf("[name]", question) && !preview.querySelector(`[data-code=${question.dataset.askedBy}]`);
    if (!read)
        return;

    // An input that has not been edited follows its default.
    byId("from").defaultValue = read.dataset.start ?? "";
    byId("to").defaultValue = read.dataset.end ?? "";
    if (byId("columns").dataset.proposal === "True")
        readChannels();
}

/** @param {File[]} chosen */
function setFiles(chosen) {
    [files, channels] = [chosen, undefined];

    // Answers about one file must not be applied unseen to its replacement.
    if (!files.length)
        all("#questions [name], #from, #to").forEach(control => Object.assign(control, { value: "" }));
    byId("chosen").replaceChildren(...files.map(file => {
        const remove = Object.assign(document.createElement("button"), { type: "button", textContent: "Remove", ariaLabel: `Remove ${file.name}` });
        remove.addEventListener("click", () => {
            setFiles(files.filter(other => other !== file));
            byId("files").focus();
        });
        const item = document.createElement("li");
        item.append(`${file.name} (${Math.ceil(file.size / 1000).toLocaleString("en")} kB)`, remove);
        return item;
    }));
    reread();
}

/** @param {FileList | null | undefined} added */
function addFiles(added) {
    const fresh = [...added ?? []].filter(file => !files.some(old => old.name === file.name && old.size === file.size && old.lastModified === file.lastModified));
    if (fresh.length)
        setFiles([...files, ...fresh]);
}

/** A role has one column, so the column that held it takes this one's old role. @param {Control} menu */
function swapRoles(menu) {
    const holder = /** @type {Control[]} */ (all(".role")).find(other => other !== menu && menu.value && other.value === menu.value);
    if (holder)
        holder.value = holder.dataset.was = menu.dataset.was ?? "";
    menu.dataset.was = menu.value;
}

function showProtocolFields() {
    const kind = valueOf("[name='protocol.kind']") ?? "passive";
    for (const label of all("[data-for-kinds]")) {
        label.hidden = !label.dataset.forKinds?.includes(kind);
        all("[name]", label).forEach(control => control.toggleAttribute("disabled", Boolean(label.hidden)));
    }
}

async function estimate() {
    const edited = [byId("from"), byId("to")].filter(input => input.value && input.value !== input.defaultValue);
    byId("go").disabled = true;
    try {
        const reply = await (await send(Object.fromEntries(edited.map(input => [input.id, `${input.value}Z`])), readSpec())).json();
        if (!reply.location)
            throw new Error(reply.detail);
        location.assign(reply.location);
    } catch (error) {
        Object.assign(byId("refusal"), { hidden: false, textContent: /** @type {Error} */ (error).message });
        byId("go").disabled = false;
    }
}

byId("upload").addEventListener("change", event => {
    const control = /** @type {HTMLInputElement} */ (event.target);
    if (control.id === "files") {
        addFiles(control.files);
        control.value = "";
    } else if (preview.contains(control)) {
        if (control.matches(".role"))
            swapRoles(control);
        readChannels();
        reread();
    } else if ("rereads" in control.dataset) {
        showProtocolFields();
        reread();
    }
});
byId("upload").addEventListener("submit", event => {
    event.preventDefault();
    if (!byId("settings").hidden)
        estimate();
});

// Enter confirms a cell of the table, and must not start the estimate.
preview.addEventListener("keydown", event => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) {
        event.preventDefault();
        event.target.dispatchEvent(new Event("change", { bubbles: true }));
    }
});

// The browser cannot point at a faulty field that is folded away.
byId("upload").addEventListener("invalid", event => /** @type {Element} */ (event.target).closest("details")?.setAttribute("open", ""), true);

// The whole page takes a drop, since a near miss would otherwise open the file in its place.
for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, event => {
        event.preventDefault();
        byId("drop").classList.toggle("over", type === "dragover");
        if (type === "drop")
            addFiles(/** @type {DragEvent} */ (event).dataTransfer?.files);
    });
}
addEventListener("pageshow", () => byId("go").disabled = false);
showProtocolFields();
