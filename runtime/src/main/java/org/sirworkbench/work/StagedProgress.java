package org.sirworkbench.work;

/**
 * One progress for work that goes in stages, so that the time left is that of the whole. It goes back if more stages
 * turn out to be needed.
 */
public final class StagedProgress implements AutoCloseable {
    private final Workers workers;
    private final Progress.Meter meter;
    private double finished;

    public StagedProgress(Workers workers) {
        this.workers = workers;
        meter = workers.progress().over(1);
    }

    /**
     * The workers for the next stage.
     *
     * @param work with {@code later}, in any one unit: its work, and that of the stages that are expected to follow
     */
    public Workers next(double work, double later) {
        double before = finished;
        finished += work;
        double all = finished + later;
        return new Workers(
                workers.threads(),
                (done, total) -> meter.accept((before + work * done / total) / all),
                workers.runner());
    }

    @Override
    public void close() {
        meter.close();
    }
}
