// Plotly loads beside the page's own script, so that the shell appears and the worker starts meanwhile.
export const loadingPlotly = import('plotly.js-basic-dist-min').then((module) => module.default);
