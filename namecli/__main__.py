from namecli.cli.main import main

main()
