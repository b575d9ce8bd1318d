/*
 * When a node throws, n8n drops the results of all its items. So a run that has received something
 * which Bold gives only once does not throw, even under Stop Workflow.
 */

export const RESULTS_KEPT =
	'Warning: the workflow was not stopped, because other items hold results that Bold gives only once. Store those, and run only the failed items again.';

/**
 * The results, or the runs, that hold such a thing. They are remembered here because Retry On Fail
 * gives them out again without asking Bold.
 */
export const holdingOnceOnly = new WeakSet<object>();
