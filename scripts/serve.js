/** Serves the built playground to this computer alone, on the port in PORT or else 8080. 0 takes any free port. */
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
};

const root = fileURLToPath(new URL('../build/playground', import.meta.url));
const names = readdirSync(root, { recursive: true }).filter((name) => extname(name) in TYPES);
const files = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, join(root, name)]));

const server = createServer((request, response) => {
  const file = files.get(request.url.split('?')[0].replace(/^\/$/, '/index.html'));
  if (file === undefined) response.writeHead(404).end('Not found');
  else response.writeHead(200, { 'content-type': TYPES[extname(file)] }).end(readFileSync(file));
});

server.on('listening', () => console.log(`The playground is at http://127.0.0.1:${server.address().port}/`));
server.on('error', (error) => {
  if (error.code !== 'EADDRINUSE') throw error;
  server.listen(0, '127.0.0.1');
});
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1');
