import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coreQuestions } from './core-cases.js';
import { askSpark, SPARK_DIR } from './python.js';

const { sparkVersion, answers } = await askSpark('core', coreQuestions);
const lines = coreQuestions.map((question, index) => JSON.stringify([question, answers[index]]));
writeFileSync(
  join(SPARK_DIR, 'recordings/core.json'),
  `{"sparkVersion":"${sparkVersion}","cases":[\n${lines.join(',\n')}\n]}\n`,
);
console.log(`Recorded ${lines.length} answers of Spark ${sparkVersion}.`);
