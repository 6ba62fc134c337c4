import { transformWithState } from 'tws-tester';
import { query, TopThree, type Play } from './job.js';

class LeadersOnly extends TopThree {
  handleInputRows(region: string, rows: Iterable<Play>) {
    super.handleInputRows(region, rows);
    const entries = [...this.heard.keys()];
    const count = (track: string) => entries.filter((entry) => entry.track === track).length;
    const tracks = [...new Set(entries.map(({ track }) => track))].sort((a, b) => count(b) - count(a));
    // The mistake: a track that is fourth now may be among the first three of a later window.
    for (const entry of entries) if (tracks.indexOf(entry.track) >= 3) this.heard.removeKey(entry);
  }
}

export default transformWithState({ ...query, processor: () => new LeadersOnly() });
