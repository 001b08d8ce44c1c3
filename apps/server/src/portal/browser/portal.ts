// The portal's one script. Every page works without it.

const POLL_MS = 1000;
const TYPING_MS = 120;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Renews the live part of the page until the server no longer marks it as busy. */
async function follow(live: HTMLElement): Promise<void> {
  while (live.dataset.source) {
    await pause(POLL_MS);
    if (document.hidden) continue;
    // A server that is away is asked again.
    const answer = await fetch(live.dataset.source).catch(() => undefined);
    if (!answer || answer.status >= 429) continue;
    const fresh = new DOMParser().parseFromString(await answer.text(), 'text/html').getElementById('live');
    if (!fresh) return location.reload();
    live.dataset.source = fresh.dataset.source ?? '';
    if (fresh.innerHTML === live.innerHTML) continue;

    const controlsOf = (part: Element): HTMLElement[] => [
      ...part.querySelectorAll<HTMLElement>('a, button, [tabindex]'),
    ];
    const focused = controlsOf(live).findIndex((control) => control === document.activeElement);
    for (const fallback of fresh.querySelectorAll('noscript')) fallback.remove();
    live.replaceChildren(...fresh.childNodes);
    controlsOf(live)[focused]?.focus();
  }
}

async function complete(box: HTMLInputElement): Promise<void> {
  const q = box.value;
  await pause(TYPING_MS);
  if (q !== box.value || q.trim().length < 2) return;
  const answer = await fetch(`/v1/search/completions?${new URLSearchParams({ q, limit: '8' }).toString()}`).catch(
    () => undefined,
  );
  if (!answer?.ok) return;
  const { items } = (await answer.json()) as { items: { value: string }[] };
  if (q !== box.value) return;
  // A browser offers only what holds the letters typed, and "Łódź" does not hold "lodz". Its label may.
  const holds = (value: string): boolean => value.toLowerCase().includes(q.toLowerCase());
  box.list?.replaceChildren(...items.map(({ value }) => new Option(holds(value) ? '' : `${value} (${q})`, value)));
}

/** A copy of the last row, empty, with the next number in its fields' names. */
function addRow(rows: Element): void {
  const row = rows.lastElementChild?.cloneNode(true);
  if (!(row instanceof Element)) return;
  const number = rows.children.length;
  for (const field of row.querySelectorAll<HTMLInputElement>('input, textarea')) {
    field.name = field.name.replace(/\/\d+\//, `/${number}/`);
    field.id += `-${number}`;
    field.value = '';
  }
  for (const label of row.querySelectorAll('label')) label.htmlFor += `-${number}`;
  rows.append(row);
  row.querySelector<HTMLElement>('input, textarea')?.focus();
}

document.addEventListener('input', ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  if (target.list?.id === 'completions') void complete(target);
  const boxes = target.form?.querySelectorAll<HTMLInputElement>(`[name="${target.dataset.checksAll}"]`);
  for (const box of boxes ?? []) box.checked = target.checked;
});

document.addEventListener('click', ({ target }) => {
  const rows = target instanceof HTMLElement && 'addsRow' in target.dataset && target.previousElementSibling;
  if (rows) addRow(rows);
});

document.addEventListener('submit', (event) => {
  const { target: form, submitter } = event;
  if (!(form instanceof HTMLFormElement) || form.method !== 'post') return;
  const question = submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy === 'true' || (question && !confirm(question))) return event.preventDefault();
  form.ariaBusy = 'true';
});

// The way back shows a page as it was left.
addEventListener('pageshow', () => {
  for (const form of document.forms) form.ariaBusy = null;
});

for (const control of document.querySelectorAll<HTMLElement>('[data-needs-script]')) control.hidden = false;
const live = document.getElementById('live');
if (live) void follow(live);

export {};
