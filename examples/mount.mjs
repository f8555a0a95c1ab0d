import { createServer } from 'node:http';
import { createIfcGraphQL } from 'ifc-graphql';

const ifc = await createIfcGraphQL({ basePath: '/bim' });

const server = createServer((request, response) => {
  if (request.url.startsWith('/bim')) ifc.handler(request, response);
  else response.end('The rest of your program');
});
server.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/bim/graphql`);
});

process.once('SIGTERM', () => ifc.close().then(() => server.close()));
