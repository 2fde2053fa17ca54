// The choices that belong to this browser, and go in no link. A browser may refuse to store them.

/** What this tab chose, and failing that what any tab last did. */
export function recall(name: string): string {
  try {
    return sessionStorage.getItem(`gatefold.${name}`) ?? localStorage.getItem(`gatefold.${name}`) ?? '';
  } catch {
    return '';
  }
}

/** With `own`, this tab keeps its choice whatever other tabs choose later. */
export function remember(name: string, value: string, own: boolean = false): void {
  try {
    if (own) sessionStorage.setItem(`gatefold.${name}`, value);
    localStorage.setItem(`gatefold.${name}`, value);
  } catch {
    // The choice then lasts until the page is closed.
  }
}

export function setUpTheme(select: HTMLSelectElement): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const system = systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = select.value === 'system' ? system : select.value;
  };
  select.value = recall('theme');
  select.value ||= 'system';
  select.addEventListener('change', () => {
    remember('theme', select.value);
    apply();
  });
  systemIsDark.addEventListener('change', apply);
  apply();
}
