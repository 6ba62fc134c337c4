import type { Project } from './project.js';

/** What the build leaves in `dist/playground`, as one JSON file each. */
export interface Assets {
  page: { script: string; worker: string; style: string; licences: string };
  lessons: Project[];
}
