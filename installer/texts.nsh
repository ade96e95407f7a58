; The installer's own texts, in English and Ukrainian. NSIS brings the rest.

!macro Text name english ukrainian
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_UKRAINIAN} "${ukrainian}"
!macroend

!insertmacro Text Purpose \
  "Safety factors and failure probabilities of hydraulic structures" \
  "Коефіцієнти запасу та ймовірності відмови гідротехнічних споруд"
!insertmacro Text Welcome \
  "$(Purpose).$\r$\n$\r$\nThis installs the program, its examples and its help. It needs no internet connection.$\r$\n$\r$\nAn earlier version will be replaced. Your projects and settings are kept." \
  "$(Purpose).$\r$\n$\r$\nБуде встановлено програму, приклади та довідку. Підключення до інтернету не потрібне.$\r$\n$\r$\nПопередню версію буде замінено. Ваші проєкти й налаштування збережуться."
!insertmacro Text WhichFolder \
  "HydroRisk will be installed in this folder.$\r$\nTo choose another one, click Browse." \
  "HydroRisk буде встановлено в цю теку.$\r$\nЩоб обрати іншу, натисніть «Огляд»."
!insertmacro Text Finish \
  "&Finish" \
  "&Готово"
!insertmacro Text Finished \
  "HydroRisk is installed" \
  "HydroRisk встановлено"
!insertmacro Text WhereToFind \
  "You will find it in the Start menu. Project files (.hrisk) open with a double click." \
  "Програма є в меню «Пуск». Файли проєктів (.hrisk) відкриваються подвійним клацанням."
!insertmacro Text WhatIsKept \
  "HydroRisk will be removed from this folder.$\r$\nYour projects, reports and settings are kept." \
  "HydroRisk буде видалено з цієї теки.$\r$\nВаші проєкти, звіти й налаштування збережуться."
!insertmacro Text ProjectFile \
  "HydroRisk project" \
  "Проєкт HydroRisk"
!insertmacro Text CommandLine \
  "HydroRisk command line" \
  "HydroRisk (командний рядок)"
!insertmacro Text RemovingOld \
  "Removing the earlier version..." \
  "Видалення попередньої версії..."
!insertmacro Text StillRunning \
  "HydroRisk is running, or its files are read-only.$\r$\n$\r$\nSave your work, close HydroRisk and try again." \
  "HydroRisk запущено, або його файли доступні лише для читання.$\r$\n$\r$\nЗбережіть роботу, закрийте HydroRisk і повторіть спробу."
!insertmacro Text CannotWrite \
  "You cannot write to this folder. Choose another one.$\r$\n$\r$\n$INSTDIR" \
  "Запис до цієї теки неможливий. Оберіть іншу.$\r$\n$\r$\n$INSTDIR"
!insertmacro Text OldNotRemoved \
  "The earlier version could not be removed. Uninstall it in the Windows settings, then run this installer again." \
  "Не вдалося видалити попередню версію. Видаліть її в налаштуваннях Windows і запустіть інсталятор знову."

; These two are shown before NSIS has switched to the chosen language, so they are in both.
!define NEEDS_ADMINISTRATOR "To change HydroRisk for all users, run this as an administrator.$\r$\n$\r$\nЩоб змінити HydroRisk для всіх користувачів, запустіть цю програму від імені адміністратора."
!define NEEDS_WINDOWS_10 "HydroRisk needs 64-bit Windows 10 (version 1809) or later.$\r$\n$\r$\nДля HydroRisk потрібна 64-розрядна Windows 10 (версія 1809) або новіша."
