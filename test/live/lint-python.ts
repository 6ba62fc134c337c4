import { runModule } from './python.js';

runModule('ruff', 'check', '.');
runModule('ruff', 'format', '--check', 'src', 'test', 'examples');
runModule('mypy');
