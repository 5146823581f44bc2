from grd_asp.cli.main import run

run()
