export const WORKER_LOCATION = process.env.KINDLING_TEST_WORKER;
