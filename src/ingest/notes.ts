/** Tells the user something. */
export type Note = (message: string) => void;
