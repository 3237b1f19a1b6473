import { LayerView, MozImg, MozLayer } from 'moz-elements/react';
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
          <MozImg
            src={`/${color}.png`}
            width={40}
            {...(color === 'red' && { alt: 'Red', playbackRate: 2 })}
            onLoad={() => setLoads((n) => n + 1)}
          />
          <LayerView
            panZoom={color === 'red'}
            minZoom={0.5}
            onItemClick={({ hit }) => hit.id === 'card' && setColor('blue')}
          >
            <MozLayer items={cardOf(color)} />
          </LayerView>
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
