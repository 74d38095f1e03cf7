from gimbal_lab.cli import main

raise SystemExit(main())
