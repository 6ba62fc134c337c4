import { defineProcessor, transformWithState } from 'tws-tester';

// The mistake: every page shares this variable, and no checkpoint holds it.
let views = 0;

const countInAVariable = defineProcessor({
  keyType: 'string',
  outputStructType: 'page string, views long',

  *handleInputRows(page, rows) {
    views += [...rows].length;
    yield { page, views };
  },
});

export default transformWithState({
  processor: countInAVariable,
  groupBy: 'page',
  inputStructType: 'page string not null',
  outputMode: 'Update',
});
