/**
 * As a meta tag this holds for the page and not for its workers, which run the generated kernels.
 * Monaco, Plotly and KaTeX set inline styles; Plotly makes a PNG from a picture in memory.
 */
export const CONTENT_POLICY: string = [
  "default-src 'self'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');
