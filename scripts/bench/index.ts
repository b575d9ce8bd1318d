import { cpus } from 'node:os';
import { N8N_VERSION, NODE_VERSION } from '../n8n/install';
import { access } from './access';
import { bookings } from './bookings';
import { calendars } from './calendars';
import { crowds } from './crowds';
import { groups } from './groups';
import { members } from './members';
import { operations } from './operations';
import { people } from './people';
import { users } from './users';

const PARTS: Record<string, () => Promise<void>> = {
	users,
	members,
	groups,
	people,
	operations,
	bookings,
	calendars,
	crowds,
	access,
};

async function main(chosen: string[]): Promise<void> {
	const names = Object.keys(PARTS);
	if (chosen.some((name) => !names.includes(name)))
		throw new Error(`The parts are ${names.join(', ')}`);
	console.log(`n8n ${N8N_VERSION}, Node.js ${NODE_VERSION}, ${cpus().length} × ${cpus()[0].model}`);
	for (const name of chosen.length > 0 ? chosen : names) await PARTS[name]();
}

void main(process.argv.slice(2));
