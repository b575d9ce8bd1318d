import { DOORS } from '../../test/sandbox/store';
import { boldStep } from '../n8n/workflow';
import { Bench, type Cost, type Measurement } from './bench';
import { judge, judgeGrowth } from './judge';

const dayOf = (offset: number): string =>
	new Date(Date.now() + offset * 86_400_000).toISOString().slice(0, 10).replaceAll('-', '');

/** The first entries are stays to come, and the rest are past visits in a named zone. */
function calendarOf(coming: number, past: number): string {
	const stays = Array.from(
		{ length: coming },
		(_, n) => `DTSTART:${dayOf(n + 2)}\nDTEND:${dayOf(n + 3)}`,
	);
	const visits = Array.from({ length: past }, (_, n) =>
		['START', 'END']
			.map((edge, hour) => `DT${edge};TZID=Europe/Amsterdam:${dayOf(-5 - (n % 3000))}T1${hour}0000`)
			.join('\n'),
	);
	const events = [...stays, ...visits].map(
		(times, n) => `BEGIN:VEVENT\nUID:${n}@example.com\n${times}\nSUMMARY:Reserved\nEND:VEVENT\n`,
	);
	return `BEGIN:VCALENDAR\n${events.join('')}END:VCALENDAR\n`;
}

async function sync(
	bench: Bench,
	list: string,
	file: string,
	latencyMs: number,
): Promise<Measurement> {
	const steps = bench.fileSteps(
		'stays.ics',
		file,
		boldStep('Sync', {
			resource: 'booking',
			operation: 'sync',
			list,
			staysFrom: 'file',
			deviceId: { __rl: true, mode: 'id', value: DOORS.front },
			dryRun: false,
		}),
	);
	return await bench.measure(steps, { latencyMs });
}

export async function calendars(): Promise<void> {
	await Bench.with(async (bench) => {
		console.log('An unchanged calendar file with 20 stays, and the rest past; no latency');
		await sync(bench, 'Long', calendarOf(20, 0), 0);
		const costAt = async (size: number): Promise<Cost> => {
			const file = calendarOf(20, size - 20);
			return await bench.costPerItem(size, async () => await sync(bench, 'Long', file, 0));
		};
		const [small, large] = [await costAt(2000), await costAt(20_000)];
		judge('over', large.run.count('over'), 'at least', 19_980);
		judgeGrowth(small, large);

		console.log('A calendar file of 500 stays, unchanged; 100 ms');
		const file = calendarOf(500, 0);
		judge(
			'created at first',
			(await sync(bench, 'Full', file, 0)).count('created'),
			'at least',
			500,
		);
		const same = await sync(bench, 'Full', file, 100);
		console.log(`  ${same.requests} requests in ${same.seconds.toFixed(2)} s`);
		judge('unchanged', same.count('unchanged'), 'at least', 500);
		judge('writes', same.writes, 'at most', 0);
	});
}
