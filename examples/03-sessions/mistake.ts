import { defineProcessor, transformWithState } from 'tws-tester';
import { query } from './job.js';

const MINUTE = 60_000;
const GAP = 30 * MINUTE;

const oneSession = defineProcessor({
  keyType: 'string',
  inputStructType: query.inputStructType,
  outputStructType: 'user string, start timestamp, minutes double, pages int',
  state: { open: { value: 'first long not null, last long not null, pages array<string> not null' } },

  handleInputRows(_user, clicks) {
    for (const { page, time } of clicks) {
      if (!time) continue;
      const ms = time.getTime();
      let open = this.state.open.get();
      if (open) this.handle.deleteTimer(open.last + GAP);
      // The mistake: the new session takes the place of one that the watermark has not closed yet.
      if (!open || ms >= open.last + GAP) open = { first: ms, last: ms, pages: [] };
      const pages = page ? [...new Set([...open.pages, page])] : open.pages;
      const last = Math.max(open.last, ms);
      this.state.open.update({ first: Math.min(open.first, ms), last, pages });
      this.handle.registerTimer(last + GAP);
    }
  },

  *handleExpiredTimer(user) {
    const { first, last, pages } = this.state.open.get()!;
    yield { user, start: new Date(first), minutes: (last - first) / MINUTE, pages: pages.length };
    this.state.open.clear();
  },
});

export default transformWithState({ ...query, processor: oneSession });
