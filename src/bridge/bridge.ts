// What a bundle holds besides the job.
export { serve } from './child/serve.js';
