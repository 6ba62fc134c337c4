import type { ComponentChildren } from 'preact';
import type { Problem } from '../../project.js';

export const ProblemNote = ({ problem, children }: { problem: Problem; children?: ComponentChildren }) => (
  <div class="problem" role="alert" tabIndex={0}>
    <strong>{problem.title}</strong>
    {children}
    <p>{problem.message}</p>
  </div>
);
