import { button, type Child, h, signButton } from './dom.js';

/** Shows a box over the page, until it is closed. */
export function showDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const header = h(
    'header',
    {},
    h('h2', {}, title),
    signButton('×', 'Close', () => dialog.close()),
  );
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-label': title, onclose: () => dialog.remove() },
    header,
    ...content,
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Whether the user pressed the button named `action`. */
function submitted(title: string, action: string, ...content: Child[]): Promise<boolean> {
  const buttons = h(
    'div',
    { class: 'row actions' },
    button('Cancel', () => dialog.close()),
    h('button', { class: 'primary', value: 'yes' }, action),
  );
  const dialog = showDialog(title, h('form', { method: 'dialog' }, ...content, buttons));
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes')));
}

export function confirmed(title: string, message: string, action: string): Promise<boolean> {
  return submitted(title, action, h('p', {}, message));
}

/** Asks for a line of text. `objection` says what is wrong with one, if anything. */
export async function askText(
  title: string,
  label: string,
  about: string,
  suggestion: string,
  objection: (name: string) => string = () => '',
): Promise<string | undefined> {
  const check = (): void =>
    input.setCustomValidity(
      input.value.trim() === '' ? `Give a ${label.toLowerCase()}.` : objection(input.value.trim()),
    );
  const input = h('input', {
    value: suggestion,
    'aria-label': label,
    maxlength: 200,
    autofocus: true,
    spellcheck: 'false',
    oninput: check,
  });
  check();
  const answer = submitted(title, 'OK', input, about !== '' && h('p', { class: 'note' }, about));
  input.select();
  return (await answer) ? input.value.trim() : undefined;
}
