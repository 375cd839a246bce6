from benchmarks import clients


def test_a_few_clients_at_once_meet_no_error_and_lose_no_job():
    measured = {measurement.name: measurement for measurement in clients.measure(seconds=1, count=5)}
    assert measured["Jobs started"].value >= 5
    assert [measurement.value for measurement in measured.values() if measurement.limit is not None] == [0, 0]
