"""`count_by` on a local Spark. It needs Java, and runs by `make test-spark`."""

import frame_logs
import pytest
from pyspark.sql import SparkSession, functions
from pyspark.sql.pandas.types import from_arrow_schema

from nchange import Change, InputError, Total, Variation


class Spark:
    has_row_order = False

    def __init__(self, session):
        self.session = session

    def make(self, table):
        """A group's rows lie in several partitions."""
        schema = from_arrow_schema(table.schema)
        return self.session.createDataFrame(table, schema).repartition(3)

    def rows(self, frame):
        return [row.asDict() for row in frame.collect()]


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    settings = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as session:
            yield Spark(session)


@pytest.mark.parametrize("kind", frame_logs.KINDS)
def test_change(spark, kind):
    for seed in range(6):
        frame_logs.check_change(spark, kind, seed)


@pytest.mark.parametrize("kind", ["int8", "int64", "float", "bool"])
def test_smooth_and_variation(spark, kind):
    frame_logs.check_steps(spark, kind, 0)


def test_what_count_refuses_is_null(spark):
    frame_logs.check_a_refused_group_is_null(spark)


def test_no_job_runs_and_the_plan_has_one_shuffle_and_no_python(spark):
    context = spark.session.sparkContext
    columns = {"unit": functions.col("id") % 7, "level": functions.col("id") % 3}
    log = spark.session.range(10**12).withColumns(columns)
    context.setJobGroup("count_by", "")
    for rule in Change("!="), Variation():
        counts = rule.count_by(log, "level", by="unit", order_by="id")
        plan = counts._jdf.queryExecution().executedPlan().toString()
        assert plan.count("Exchange") == plan.count("Window ") == 1 and "Python" not in plan
    assert context.statusTracker().getJobIdsForGroup("count_by") == []
    with pytest.raises(InputError, match="give order_by"):
        Change("!=").count_by(log, "level", by="unit")
    with pytest.raises(InputError, match="lazy frame"):
        Total({1: 1}).count_by(log, "level", by="unit", order_by="id")
