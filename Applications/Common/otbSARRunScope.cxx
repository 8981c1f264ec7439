// SPDX-License-Identifier: Apache-2.0
#include "otbSARRunScope.h"

#include <sys/resource.h>

#include <atomic>
#include <csignal>
#include <map>
#include <mutex>

namespace otb::sar
{
namespace
{

// Holds a row of sampled blocks of a 25,000-pixel-wide file, so that compressed strips are decoded once.
constexpr GIntBig CacheBytes = GIntBig{128} << 20;

std::atomic<int> heldSignal{0};

void HoldSignal(int number)
{
  heldSignal = number;
}

/** The settings that all threads share. */
class ProcessSettings
{
public:
  ProcessSettings() : m_CacheSize(GDALGetCacheMax64())
  {
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGXFSZ})
    {
      struct sigaction action = {};
      sigaction(number, nullptr, &m_Handlers[number]);
      if (m_Handlers[number].sa_handler != SIG_IGN)
      {
        action.sa_handler = number == SIGXFSZ ? SIG_IGN : HoldSignal;
        action.sa_flags = SA_RESTART;
        sigaction(number, &action, nullptr);
      }
    }

    getrlimit(RLIMIT_NOFILE, &m_OpenFiles);
    const rlimit lifted{m_OpenFiles.rlim_max, m_OpenFiles.rlim_max};
    setrlimit(RLIMIT_NOFILE, &lifted);

    if (CPLGetConfigOption("GDAL_CACHEMAX", nullptr) == nullptr)
    {
      GDALSetCacheMax64(std::min(m_CacheSize, CacheBytes));
    }
  }

  ~ProcessSettings()
  {
    setrlimit(RLIMIT_NOFILE, &m_OpenFiles);
    GDALSetCacheMax64(m_CacheSize);
    for (const auto& [number, handler] : m_Handlers)
    {
      // A handler that the program has set meanwhile stays.
      struct sigaction now = {};
      if (sigaction(number, nullptr, &now); now.sa_handler == (number == SIGXFSZ ? SIG_IGN : HoldSignal))
      {
        sigaction(number, &handler, nullptr);
      }
    }
  }

  ProcessSettings(const ProcessSettings&) = delete;
  ProcessSettings& operator=(const ProcessSettings&) = delete;

private:
  std::map<int, struct sigaction> m_Handlers;
  GIntBig m_CacheSize;
  rlimit m_OpenFiles{};
};

std::mutex runsMutex;
int runs = 0;
std::optional<ProcessSettings> processSettings;

} // namespace

RunScope::RunScope()
{
  if (const std::lock_guard lock(runsMutex); runs++ == 0)
  {
    processSettings.emplace();
  }
  // The first reads uncompressed GeoTIFFs past the cache. Without the second, a truncated JPEG reads as grey.
  for (const char* option : {"GTIFF_DIRECT_IO", "GDAL_ERROR_ON_LIBJPEG_WARNING"})
  {
    m_Options.push_back(std::make_unique<CPLConfigOptionSetter>(option, "YES", true));
  }
}

RunScope::~RunScope()
{
  int number = 0;
  if (const std::lock_guard lock(runsMutex); --runs == 0)
  {
    processSettings.reset();
    number = heldSignal.exchange(0);
  }
  if (number != 0)
  {
    static_cast<void>(std::raise(number));
  }
}

bool RunScope::IsInterrupted()
{
  return heldSignal != 0;
}

} // namespace otb::sar
