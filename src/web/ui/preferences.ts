// The choices that belong to this browser, and go in no link. A browser may refuse to store them.

export function recall(name: string): string {
  try {
    return localStorage.getItem(`gatefold.${name}`) ?? '';
  } catch {
    return '';
  }
}

export function remember(name: string, value: string): void {
  try {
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
