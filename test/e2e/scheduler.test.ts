import { useStage } from '../support/stage';
import { emitted, morePolls, opened, pollStep, publishTriggers } from '../support/triggers';

describe.each(['false', 'true'])("n8n's poll scheduler, with durable cursors %s", (durable) => {
	const real = useStage(() => ({
		env: {
			N8N_SCHEDULER_ENABLED: 'true',
			N8N_SCHEDULER_POLL_TRIGGERS_ENABLED: 'true',
			N8N_POLLER_DURABLE_CURSORS_ENABLED: durable,
		},
	}));

	test('gives the first event once, and quiet polls do not widen the window', async () => {
		const { sandbox } = real;
		const id = await publishTriggers(real, [pollStep({ options: { lookBackMinutes: 0 } })]);
		await morePolls(real, 1);
		await sandbox.report({ ...opened('First'), time: new Date(Date.now() + 1000).toJSON() });
		await emitted(real, id, 'Poll', 1);

		const starts = () => new Set(sandbox.requests('GET /v2/events').map(({ query }) => query.from));
		const before = starts().size;
		await morePolls(real, 8);

		expect(starts().size - before).toBeGreaterThan(2);
		expect(await emitted(real, id, 'Poll', 1)).toEqual(['First']);
	});
});
