import 'moz-elements/moz-img';
import 'moz-elements/layer-view';
import type {} from 'moz-elements/react';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { cardOf } from './card.js';

function App() {
  const [color, setColor] = useState('red');
  const [loads, setLoads] = useState(0);
  const [shown, setShown] = useState(true);
  return (
    <>
      {shown && (
        <>
          <moz-img
            src={`/${color}.png`}
            width="40"
            alt={color === 'red' ? 'Red' : undefined}
            onload={() => setLoads((n) => n + 1)}
          />
          <layer-view
            pan-zoom={color === 'red'}
            min-zoom="0.5"
            onitem-click={({ hit }) => hit.id === 'card' && setColor('blue')}
          >
            <moz-layer opacity={1} items={cardOf(color)} />
          </layer-view>
        </>
      )}
      <output>{loads}</output>
      <button onClick={() => setShown(false)}>Remove</button>
    </>
  );
}

createRoot(document.querySelector('main')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
