export { SqlSession } from './sql-session.js';
