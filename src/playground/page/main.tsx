import { render } from 'preact';
import { PICTURE_CSS } from '../../inspect/picture/draw/style.js';
import { App } from './app.js';
import { startRunning } from './state/results.js';
import { startFollowing } from './state/scene.js';

document.head.append(Object.assign(document.createElement('style'), { textContent: PICTURE_CSS }));
startFollowing();
startRunning();
render(
  <App />,
  document.body.appendChild(Object.assign(document.createElement('div'), { className: 'app' })),
);
