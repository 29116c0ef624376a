'use strict';

const narrowPx = 520;
const paperPx = 700;

function draw(figure, widthPx) {
  const { data, layout } = JSON.parse(figure.nextElementSibling.textContent);
  for (const name of ['xaxis', 'yaxis', 'yaxis2', 'yaxis3'].filter(name => layout[name])) {
    layout[name] = { automargin: true, gridcolor: '#e8ecef', zerolinecolor: '#9aa3ab', exponentformat: layout[name].type === 'log' ? 'power' : 'none', separatethousands: true, ...layout[name] };
    Object.assign(layout[name].title ?? {}, { standoff: 8 });
  }

  // On a narrow page, a colour bar lies level, and names on a drawing would run together.
  for (const trace of widthPx < narrowPx ? data : []) {
    Object.assign((trace.marker ?? trace).colorbar ?? {}, { orientation: 'h', ...(trace.marker ? { y: 0, yanchor: 'top' } : { y: 1.02, yanchor: 'bottom' }), len: 1, nticks: 4, title: { ...(trace.marker ?? trace).colorbar?.title, side: 'top' } });
    trace.mode = trace.meta === 'crowded' ? 'markers' : trace.mode;
  }

  const shared = {
    height: 290,
    margin: { l: 10, r: 14, t: 10, b: 10 },
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: '#1d252c' },
    legend: { orientation: 'h', x: 0, y: 1.02, yanchor: 'bottom', traceorder: 'normal' },
    showlegend: data.some(trace => trace.name),
    hovermode: 'closest',
  };
  return Plotly.react(figure, data, { ...shared, ...layout, width: widthPx }, { displayModeBar: false });
}

function drawAll(widthPx) {
  return Promise.all([...document.querySelectorAll('.figure')].map(figure => draw(figure, widthPx ?? figure.clientWidth)));
}

function sort(header) {
  const rows = [...header.closest('table').tBodies[0].rows];
  const isNumber = header.classList.contains('number');
  const rises = header.ariaSort ? header.ariaSort === 'descending' : !isNumber;
  const key = row => isNumber ? Number(row.cells[header.cellIndex].dataset.number ?? -Number.MAX_VALUE) : row.cells[header.cellIndex].textContent;
  const words = new Intl.Collator('en', { numeric: true });
  rows.sort((one, other) => (rises ? 1 : -1) * (isNumber ? key(one) - key(other) : words.compare(key(one), key(other))));
  [...header.parentElement.cells].forEach(cell => cell.removeAttribute('aria-sort'));
  header.ariaSort = rises ? 'ascending' : 'descending';
  header.closest('table').tBodies[0].append(...rows);
}

document.querySelectorAll('th').forEach(header => header.addEventListener('click', () => sort(header)));
let drawnPx = document.body.clientWidth;
addEventListener('resize', () => drawnPx !== document.body.clientWidth && !matchMedia('print').matches && (drawnPx = document.body.clientWidth, drawAll()));
addEventListener('beforeprint', () => drawAll(paperPx));
addEventListener('afterprint', () => drawAll());
drawAll().then(() => document.body.dataset.drawn = 'true');
