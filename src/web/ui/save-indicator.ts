import type { Project } from '../state/project.js';
import { button, element, fill, h } from './dom.js';
import { notifyFailure } from './notices.js';
import { remember } from './preferences.js';

/** Shows the project's name and whether it is saved. A failure stays across the top of the page until it is over. */
export function describeProject(project: Project, exportIt: () => Promise<void>): void {
  const { workspace, saveState, untouched } = project;
  const [name, saved, banner] = ['project-name', 'saved', 'unsaved'].map(element);
  name.textContent = name.title = workspace.name;
  saved.dataset.state = saveState;
  saved.textContent = saveState === 'failed' ? 'Not saved' : untouched ? 'Example' : 'Saved';
  remember('project', project.id, true);
  if (saveState !== 'failed') fill(banner);
  else if (!banner.hasChildNodes()) {
    fill(
      banner,
      h('span', {}, h('b', {}, 'This browser is not saving your work.'), ' Its storage is full, or turned off.'),
      button('Export the project', () => exportIt().catch(notifyFailure)),
      button('Try again', () => project.save()),
    );
  }
}
