/** The commit whose programs and checkpoints have to keep working. */
export const RELEASE = 'e444ba5';
