import type { PageData } from '../../project.js';

const textOf = (id: string): string => document.getElementById(id)!.textContent;

export const pageData = JSON.parse(textOf('data')) as PageData & { licences: string };

/** A worker from a blob is under the page's policy, so it can make no request either. */
export const workerUrl = URL.createObjectURL(new Blob([textOf('worker')], { type: 'text/javascript' }));
